// Two captures with one module between them.
import { Analysis } from '../analysis/analysis.ts';
import type { Setup } from '../analysis/setup.ts';
import { InputError } from '../base/errors.ts';
import type { Capture } from '../capture/capture.ts';
import type { Detection } from '../detect/detect.ts';
import { orRejection } from '../detect/rejection.ts';
import { cellOf, controllerOf, isSameKind } from '../modules/module.ts';
import type { Both, Side } from './sides.ts';

/** Says which capture an error is about. */
async function about<T>(side: Side, action: () => T | Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    if (!(error instanceof InputError) || error.problem.place === '--ignore') throw error;
    const { place, cause, remedy } = error.problem;
    throw new InputError([`the ${side} capture`, place].filter(Boolean).join(', '), cause, remedy);
  }
}

/** One after the other, and an error says which it is about. */
export async function awaitingBoth<T>(make: (side: Side) => T | Promise<T>): Promise<Both<T>> {
  return { good: await about('good', () => make('good')), bad: await about('bad', () => make('bad')) };
}

const idOf = (module: Setup['module']): string | undefined =>
  typeof module === 'string' ? module.toLowerCase() : module?.id;

/** A driver for a relative, such as an SSD1306's on an SH1106, is a fault to find and not another display. */
export function rejectOtherDisplay(good: Detection, bad: Detection): void {
  const [ofGood, ofBad] = [good.interpretation.module, bad.interpretation.module];
  const isOpen = ({ confidence, isModuleGuessed }: Detection): boolean => confidence === 'unsure' || !isModuleGuessed;
  if (isOpen(good) || isOpen(bad) || isSameKind(ofGood, ofBad) || (cellOf(ofGood) && cellOf(ofBad))) return;
  throw new InputError(
    '',
    `The good capture looks like the ${ofGood.name}, and the bad capture like the ${ofBad.name}.`,
    'Compare two captures of one display. If both are of the same display, select its module (--module ID).',
  );
}

/** A generic module is shared with the panel size that it was given, so that both pictures are of one size. */
export const moduleToShare = ({ module, setup }: Analysis): Setup['module'] =>
  controllerOf(module).standsIn ? module : (setup.module ?? module.id);

/** A driver that calls a wrong I²C address shows no display to find, so it is looked for where the good capture has it. */
function analyseLike(good: Analysis, capture: Capture, setup: Setup): Analysis {
  const shared = { ...setup, module: moduleToShare(good) };
  const { address } = good.bench.interpretation;
  if (address === undefined || setup.i2cAddress !== undefined) return new Analysis(capture, shared);
  const found = orRejection(() => new Analysis(capture, shared));
  if (found instanceof Analysis) return found;
  const atAddress = orRejection(() => new Analysis(capture, { ...shared, i2cAddress: address }));
  if (atAddress instanceof Analysis) return atAddress;
  throw found;
}

/** Where neither setup names the module, the good capture tells it: the bad one's driver may be for another. */
export async function analysePair(
  read: (side: Side) => Promise<Capture>,
  setups: Both<Setup>,
): Promise<Both<Analysis>> {
  const {
    good: { module: ofGood },
    bad: { module: ofBad },
  } = setups;
  if (ofGood && ofBad && idOf(ofGood) !== idOf(ofBad))
    throw new InputError(
      '',
      `The two setups name different modules, ${idOf(ofGood)} and ${idOf(ofBad)}.`,
      'Select one module for both captures (--module ID).',
    );
  const module = ofGood ?? ofBad;
  const good = await about('good', async () => new Analysis(await read('good'), { ...setups.good, module }));
  const capture = await about('bad', () => read('bad'));
  const alone = module ? undefined : await about('bad', () => orRejection(() => new Analysis(capture, setups.bad)));
  if (alone instanceof Analysis) rejectOtherDisplay(good.detection, alone.detection);
  const bad =
    alone instanceof Analysis && JSON.stringify(alone.module) === JSON.stringify(good.module)
      ? alone
      : await about('bad', () => analyseLike(good, capture, setups.bad));
  return { good, bad };
}
