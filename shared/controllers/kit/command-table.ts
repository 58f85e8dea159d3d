// A datasheet's command table as data: each command's codes, parameters, words and effect stand together.
import { hex } from '../../base/text.ts';
import { EVENT, READ, RS_HIGH, type Transfers } from '../../bus/transfers.ts';
import { stepsWhere } from './adjustment.ts';
import type { CommandLog } from './command-log.ts';
import type { Op } from './controller.ts';

export interface Command {
  name: string;
  codes: number[];
  parameters?: number;
  isReset?: boolean;
  /** Whether it stands for all the codes of which nothing is known. */
  isUnlisted?: boolean;
  /** What follows the name. `bytes` are the code and its parameters. Left out: the parameters in hexadecimal. */
  words?(bytes: number[]): string;
}

const PARAMETERS_SHOWN = 16;

export const bytesText = (bytes: number[]): string =>
  bytes
    .slice(0, PARAMETERS_SHOWN)
    .map((byte) => hex(byte).slice(2))
    .join(' ') + (bytes.length > PARAMETERS_SHOWN ? ' …' : '');

function wordsOf({ name: listedName, parameters = 0, words, isUnlisted }: Command, bytes: number[]): string {
  const name = isUnlisted ? `${listedName} ${hex(bytes[0])}` : listedName;
  const isWhole = bytes.length > parameters;
  const detail = words && isWhole ? words(bytes) : bytesText(bytes.slice(1));
  const shortfall = words && !isWhole ? ` (${bytes.length - 1} of its ${parameters} parameters)` : '';
  return `${name}${detail && `: ${detail}`}${shortfall}`;
}

/** Its ops follow the model's own, from `firstOp` on. The logged `parameter` of each is the step of the command's code. */
export class CommandTable<ChipCommand extends Command> {
  private readonly indexOfCode = new Int16Array(256).fill(-1);
  readonly parametersOfCode = new Uint8Array(256);

  /** A later command takes a code from an earlier one. `parameterLevel` is the level of RS for parameters. */
  constructor(
    readonly commands: ChipCommand[],
    private readonly firstOp: number,
    private readonly parameterLevel: 0 | 1,
  ) {
    commands.forEach(({ codes, parameters = 0 }, index) => {
      for (const code of codes) [this.indexOfCode[code], this.parametersOfCode[code]] = [index, parameters];
    });
  }

  of(code: number): ChipCommand | undefined {
    return this.indexOfCode[code] >= 0 ? this.commands[this.indexOfCode[code]] : undefined;
  }

  /** Each byte is recorded as if it were the last, since it may be. The one before it then becomes a lead. */
  record(log: CommandLog, step: number, byte: number, code: number, codeStep: number): void {
    const op = this.firstOp + 2 + this.indexOfCode[code];
    if (step > codeStep && step <= log.count && log.ops[step - 1] === op)
      log.ops[step - 1] = this.firstOp + Number(step - 1 > codeStep);
    log.record(step, op, byte, codeStep);
  }

  /** The steps that complete the command which has this code, each time it is sent. */
  stepsOf(log: CommandLog, code: number): number[] {
    const wanted = this.firstOp + 2 + this.indexOfCode[code];
    const isWhole = (step: number): boolean => step - log.parameters[step] >= this.parametersOfCode[code];
    return stepsWhere(log, (op, _, step) => op === wanted && isWhole(step));
  }

  /** The code at a step, and the parameters that it got. */
  bytesAt({ flags, values, count }: Transfers, codeStep: number): number[] {
    const bytes = [values[codeStep]];
    for (let step = codeStep + 1; step < count && bytes.length <= this.parametersOfCode[bytes[0]]; step++) {
      if (flags[step] === this.parameterLevel * RS_HIGH) bytes.push(values[step]);
      else if (flags[step] & EVENT || (this.parameterLevel && !(flags[step] & READ))) break;
    }
    return bytes;
  }

  ops(transfers: Transfers, opensRun?: (command: ChipCommand) => boolean): Op[] {
    return [
      {
        name: 'Command with parameters',
        kind: 'lead',
        words: ({ byte }) => `Command ${hex(byte)}${this.of(byte)?.isUnlisted ? '' : `: ${this.of(byte)?.name}`}`,
      },
      { name: 'Parameter', kind: 'lead', words: ({ byte }) => `Parameter ${hex(byte)}` },
      ...this.commands.map((command): Op => ({
        name: command.name,
        kind: 'command',
        opensRun: opensRun?.(command),
        resets: command.isReset ? () => true : undefined,
        words: ({ parameter }) => wordsOf(command, this.bytesAt(transfers, parameter)),
      })),
    ];
  }
}
