// Where no transform fits: the write that put a pixel on the screen, and the commands that gave that write its address.
import type { Analysis } from '../../analysis/analysis.ts';
import { listed } from '../../base/text.ts';
import type { Diagnosis } from '../../findings/diagnosis.ts';
import type { Point } from '../../picture/turn.ts';
import { type Account, NOT_AS_EXPECTED } from './faults.ts';

/** The datasheets' names for the commands that move the address. */
const ADDRESS_COMMAND = /\baddress\b|\bwindow\b|^(set )?(page|column|row)(?! direction)\b|[CRP]ASET|return home|clear/i;
const MOST_ADDRESS_COMMANDS = 3;

/** The RAM addresses that decide a pixel of the mounted screen, after so many steps. */
export function addressesOf(analysis: Analysis, { x, y }: Point, steps: number): number[] {
  const { model, replay, flips, lastDrawing } = analysis;
  const [column, row] = [flips.x ? lastDrawing.width - 1 - x : x, flips.y ? lastDrawing.height - 1 - y : y];
  return model.addressesAt(replay.stateAfter(steps), column, row);
}

function lastWrite(
  { model, run: { log } }: Analysis,
  addresses: number[],
  steps: number,
): { step: number; address: number } | undefined {
  for (let step = steps - 1; step >= 0; step--) {
    const { writes, copies = [] } = model.ops[log.ops[step]];
    const start = log.parameters[step];
    if (!writes || start < 0) continue;
    const covers = (address: number): boolean => address >= start && address < start + writes;
    const address = addresses.find((wanted) => covers(wanted) || copies.some((offset) => covers(wanted - offset)));
    if (address !== undefined) return { step, address };
  }
  return undefined;
}

/** The last group of address commands before a write, in the order in which they were sent. */
export function addressCommandsOf({ model, commands, run: { log } }: Analysis, write: number): number[] {
  const setsAddress = model.ops.map(({ kind, name }) => kind === 'command' && ADDRESS_COMMAND.test(name));
  const steps: number[] = [];
  for (let step = write - 1; step >= 0 && steps.length < MOST_ADDRESS_COMMANDS; step--) {
    const op = log.ops[step];
    if (steps.length > 0 && (commands.kindOf(step) === 'data' || model.ops[op].writes)) break;
    if (setsAddress[op] && !steps.some((later) => log.ops[later] === op)) steps.unshift(step);
  }
  return steps;
}

export function describeAddressing({ commands, wording }: Analysis, steps: number[]): string {
  if (steps.length === 0) return 'The capture has no address command before that write.';
  const names = listed(steps.map((step) => `“${commands.words(step)}”`));
  return `The address was last set at ${wording.when(steps[0])}, by ${names}.`;
}

/** `account.cause` says which part is wrong, and `addresses` are those of its first pixel. */
export function diagnosisOfWrite(
  analysis: Analysis,
  addresses: number[],
  steps: number,
  account: Omit<Account, 'fix'>,
): Diagnosis {
  const { model, commands, wording } = analysis;
  const write = lastWrite(analysis, addresses, steps);
  const told = (origin: string, fix: string, step?: number): Diagnosis =>
    NOT_AS_EXPECTED.of({ ...account, cause: `${account.cause} ${origin}`, fix }, { step });
  if (addresses.length === 0)
    return told(
      'No RAM is shown there.',
      'Check the display size and the number of lines that the init sequence sets.',
    );
  if (!write)
    return told(
      `The capture has no write to ${model.describeAddress(addresses[0])}, which is shown there.`,
      'Check that the firmware draws this part, and that the capture is long enough to hold it.',
    );
  const origin = `It comes from “${commands.words(write.step)}” at ${wording.when(write.step)}, the last write to ${model.describeAddress(write.address)}.`;
  return commands.kindOf(write.step) === 'data'
    ? told(
        `${origin} ${describeAddressing(analysis, addressCommandsOf(analysis, write.step))}`,
        'If that write belongs elsewhere, correct its address. Otherwise correct its data, or add the write that should follow it.',
        write.step,
      )
    : told(origin, 'Draw this part after that command.', write.step);
}
