// The evidence for a display that ends off or asleep: the command or the reset that left it so.
import { hex } from '../../base/text.ts';
import { GAP } from '../../bus/transfers.ts';
import type { CommandLog } from './command-log.ts';
import type { Op } from './controller.ts';

type NamedCommand = [name: string, code: number];

const named = ([name, code]: NamedCommand): string => `${name} (${hex(code)})`;

/** `wanted` would light the display, and each of `opposites` undoes it. None of them has a parameter. */
export function describeLeftOff(
  log: CommandLog,
  ops: Op[],
  wanted: NamedCommand,
  ...opposites: NamedCommand[]
): string {
  const kindAt = (step: number): Op['kind'] | undefined => ops[log.ops[step]]?.kind;
  for (let step = log.count - 1; step >= 0; step--) {
    if (kindAt(step) === 'event' && !(log.parameters[step] & GAP))
      return `No ${named(wanted)} follows the last reset or power-on.`;
    if (kindAt(step) !== 'command' || kindAt(step - 1) === 'lead') continue;
    const opposite = opposites.find(([, code]) => code === log.bytes[step]);
    if (opposite) return `The firmware sends ${named(opposite)}, and no ${named(wanted)} after that.`;
  }
  return `The controller receives no ${named(wanted)} in this capture.`;
}
