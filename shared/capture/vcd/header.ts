import { InputError } from '../../base/errors.ts';
import { counted, quoted } from '../../base/text.ts';
import { parseRate, parseTime } from '../../base/units.ts';
import { busName } from '../bus-name.ts';
import type { Channel } from '../capture.ts';
import { enforceLimit, type Limits } from '../limits.ts';

/** Where a variable's bits are kept: its rightmost at `shift`. A width of 0 is a variable that is not logic. */
export interface Variable {
  bank: number;
  shift: number;
  width: number;
}

const NOT_LOGIC = /^(real|realtime|shortreal|real_parameter|string|event|parameter)$/i;
const SIMULATORS =
  /icarus|verilat|ghdl|\bnvc\b|modelsim|questa|\bvcs\b|xcelium|xmsim|ncsim|xsim|\bisim\b|riviera|aldec|simavr|wokwi|myhdl|amaranth|cxxrtl|systemc|simulat/i;
/** A comment is free text, so only these whole sentences give a rate: sigrok's, and that of our own samples. */
const SIGROK_RATE = /^Acquisition with \d+\/\d+ channels at ([\d.]+ ?[kMG]?Hz)$/;
const BARE_RATE = /^Sample rate: ([\d.]+ ?[kMG]?Hz)$/;
const WIDEST = 32;

interface Signal {
  scopes: string[];
  leaf: string;
  /** The name of a bit as its vector's declaration gives it, where `leaf` is that of the pin. */
  declared?: string;
  bank: number;
  bit: number;
  isOfWord: boolean;
}

/** Takes the declarations of a VCD, one whole `$keyword … $end` at a time. */
export class VcdHeader {
  readonly variables = new Map<string, Variable>();
  /** The bits in use in each bank. */
  readonly bankWidths = [0];
  simulated = false;
  /** What `$timezero` adds to every time stamp. */
  timeZero = 0;
  private sigrokRateHz: number | undefined;
  private bareRateHz: number | undefined;
  private timescale: number | undefined;
  private readonly signals: Signal[] = [];
  private readonly scopes: string[] = [];
  private tooWide = 0;

  constructor(private readonly limits: Limits) {}

  declareFault(keyword: string, words: string[], place: string): void {
    const text = words.join(' ');
    if (keyword === '$var') this.declareVariable(words, place);
    else if (keyword === '$upscope') this.scopes.pop();
    else if (keyword === '$scope') enforceLimit(this.limits, 'scopeDepth', this.scopes.push(words.at(-1) ?? ''), place);
    else if (keyword === '$version') this.simulated ||= SIMULATORS.test(text);
    else if (keyword === '$comment') {
      this.sigrokRateHz ??= parseRate(SIGROK_RATE.exec(text)?.[1] ?? '');
      this.bareRateHz ??= parseRate(BARE_RATE.exec(text)?.[1] ?? '');
    } else if (keyword === '$timezero') {
      if (!/^[+-]?\d{1,24}$/.test(text))
        throw new InputError(
          place,
          `The $timezero ${quoted(text)} cannot be read.`,
          'Write the $timezero as a whole number.',
        );
      this.timeZero = Number(text);
    } else if (keyword === '$timescale') {
      this.timescale = parseTime(text);
      if (!this.timescale || this.timescale < 0) {
        throw new InputError(
          place,
          `The timescale ${quoted(text)} cannot be read.`,
          'Write the timescale as a number and a unit, such as "1 ns".',
        );
      }
    }
  }

  get statedRateHz(): number | undefined {
    return this.sigrokRateHz ?? (this.simulated ? undefined : this.bareRateHz);
  }

  /** Picoseconds in one step of the time stamps; nothing when they are sample numbers, as a Vivado ILA's are. */
  get tick(): number | undefined {
    return this.signals.some(({ leaf }) => leaf === '_TRIGGER') ? undefined : this.timescale;
  }

  get notes(): string[] {
    return this.tooWide
      ? [
          `Signals wider than ${WIDEST} bits are not supported, so ${counted(this.tooWide, 'signal was', 'signals were')} left out.`,
        ]
      : [];
  }

  /** Names leave out the scopes that all signals share. */
  channels(): Channel[] {
    const first = this.signals[0]?.scopes ?? [];
    let shared = 0;
    while (shared < first.length && this.signals.every(({ scopes }) => scopes[shared] === first[shared])) shared++;
    return this.signals.map(({ scopes, leaf, declared, bank, bit, isOfWord }) => {
      const spellings = (last: string): string[] => [
        [...scopes.slice(shared), last].join('.'),
        [...scopes, last].join('.'),
        last,
      ];
      const [name, ...aliases] = [...spellings(leaf), ...(declared ? spellings(declared) : [])];
      return { name, aliases, bank, bit, isOfWord };
    });
  }

  private declareVariable([type, size, id, ...reference]: string[], place: string): void {
    if (reference.length === 0 || !/^\d+$/.test(size)) {
      const remedy = 'A complete declaration looks like "$var wire 1 ! RS $end". Export the capture again.';
      throw new InputError(place, 'A $var declaration is incomplete.', remedy);
    }
    if (!NOT_LOGIC.test(type) && Number(size) > WIDEST) this.tooWide++;
    const width = NOT_LOGIC.test(type) || Number(size) > WIDEST ? 0 : Number(size);
    const variable = this.variables.get(id) ?? this.allocate(width);
    this.variables.set(id, variable);

    const whole = reference
      .join(' ')
      .replace(/^\\/, '')
      .replace(/\\(?= ?\[|$)/, '');
    const [, stem = whole, left, right] = /^(.*?) ?\[(-?\d+)(?::(-?\d+))?\]$/.exec(whole) ?? [];
    const isRange = right !== undefined;
    const scopes = [...this.scopes];
    const pod = busName(stem);
    const pins =
      pod?.isPod && pod.indexes.length === variable.width ? pod.indexes.map((index) => pod.stem + index) : [];
    for (let bit = 0; bit < variable.width; bit++) {
      const index = isRange ? Number(right) + bit * Math.sign(Number(left) - Number(right)) : bit;
      const single = left === undefined ? stem : `${stem}[${left}]`;
      const leaf = variable.width === 1 ? single : `${isRange ? stem : single}[${index}]`;
      const names = pins[bit] ? { leaf: pins[bit], declared: leaf } : { leaf };
      this.signals.push({
        scopes,
        ...names,
        bank: variable.bank,
        bit: variable.shift + bit,
        isOfWord: variable.width > 1,
      });
    }
    enforceLimit(this.limits, 'channels', Math.max(this.signals.length, this.variables.size), place);
  }

  private allocate(width: number): Variable {
    if (this.bankWidths[this.bankWidths.length - 1] + width > WIDEST) this.bankWidths.push(0);
    const bank = this.bankWidths.length - 1;
    const shift = this.bankWidths[bank];
    this.bankWidths[bank] += width;
    return { bank, shift, width };
  }
}
