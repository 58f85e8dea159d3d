// What `--ignore` takes, and the one test of whether a fault is waived.
import { InputError } from '../base/errors.ts';
import { quoted } from '../base/text.ts';
import { declaredFault } from '../findings/fault.ts';
import { allLimits } from '../modules/limits.ts';
import type { Module } from '../modules/module.ts';
import type { Setup } from './setup.ts';
import { WIRING } from './unsure.ts';

export type IsWaived = (id: string) => boolean;

function rejectUnlessWaivable(id: string, module: Module | undefined): void {
  const fault = declaredFault(id);
  // Crossed wires are reported as a cause, although they limit the checks too.
  if (fault?.kind === 'limitation' && id !== WIRING.id)
    throw new InputError(
      '--ignore',
      `${quoted(id)} is a limitation of the capture, and only a fault of the firmware can be waived.`,
      fault.about.fix,
    );
  if (!fault && !allLimits(module).some(({ limit }) => limit.symbol === id))
    throw new InputError('--ignore', `There is no rule called ${quoted(id)}.`, '"lcd-replay explain" lists the ids.');
}

/** `module` is the one that the setup names: a module file may have timing symbols of its own. */
export function waiversOf({ ignore = [] }: Setup, module: Module | undefined): IsWaived {
  for (const id of ignore) rejectUnlessWaivable(id, module);
  return (id) => ignore.includes(id);
}
