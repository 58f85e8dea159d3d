// Times are picoseconds throughout the engine.
export const NS = 1e3;
export const US = 1e6;
export const MS = 1e9;
export const SECOND = 1e12;

const TIME_UNITS = new Map([
  ['fs', 1e-3],
  ['ps', 1],
  ['ns', NS],
  ['us', US],
  ['ms', MS],
  ['s', SECOND],
]);

const NUMBER = String.raw`[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;
const TIME = new RegExp(String.raw`^(${NUMBER})\s*(\D*)$`, 'i');
const RATE = new RegExp(String.raw`^(${NUMBER})\s*([kmg]?)\s*(?:hz|sa?/s|sps)?$`, 'i');

/** The picoseconds in a unit such as `ms`, `µs` or `seconds`. */
export function timeUnit(word: string): number | undefined {
  const short = word
    .trim()
    .toLowerCase()
    .replace(/^(micro|[µμ\ufffd?])/, 'u')
    .replace(/^(m|n|p)(illi|ano|ico)/, '$1')
    .replace(/se[ck](onds?|unden?|ondes?)?$/, 's');
  return TIME_UNITS.get(short);
}

/** Reads `500ms` or `1.2 s`. Only zero may go without a unit. */
export function parseTime(text: string): number | undefined {
  const match = TIME.exec(text.trim());
  if (!match) return undefined;
  const value = Number(match[1]);
  const unit = match[2] === '' && value === 0 ? 1 : timeUnit(match[2]);
  return unit === undefined || !Number.isFinite(value) ? undefined : value * unit;
}

/** Reads `24MHz`, `500 kHz`, `1e6` or `1 GSa/s`, as hertz. */
export function parseRate(text: string): number | undefined {
  const match = RATE.exec(text.trim());
  if (!match) return undefined;
  const hertz = Number(match[1]) * 1000 ** ['', 'k', 'm', 'g'].indexOf(match[2].toLowerCase());
  return hertz > 0 && Number.isFinite(hertz) ? hertz : undefined;
}

function scaleFor(size: number): [number, string] {
  if (size >= SECOND) return [SECOND, 's'];
  if (size >= MS) return [MS, 'ms'];
  return size >= US ? [US, 'µs'] : [NS, 'ns'];
}

export function formatDuration(ps: number, digits = 4): string {
  const [unit, name] = scaleFor(Math.abs(ps));
  return `${Number((ps / unit).toPrecision(digits))} ${name}`;
}

/** Rounds up to three digits, for advice: following it must never fall short. */
export function formatAtLeast(ps: number): string {
  const step = 10 ** (Math.floor(Math.log10(Math.max(ps, 1))) - 2);
  return formatDuration(Math.ceil(ps / step - 1e-9) * step, 3);
}

/** A moment, with as many decimals as it takes to tell apart moments `precision` apart. */
export function formatMoment(ps: number, precision = US): string {
  const [unit, name] = scaleFor(Math.max(Math.abs(ps), US));
  const decimals = Math.min(12, Math.max(0, Math.ceil(Math.log10(unit / Math.max(precision, 1)) - 1e-9)));
  return `${(ps / unit).toFixed(decimals)} ${name}`;
}

export function formatRate(hertz: number): string {
  const power = Math.min(3, Math.max(0, Math.floor(Math.log10(hertz) / 3 + 1e-9)));
  return `${Number((hertz / 1000 ** power).toPrecision(4))} ${['', 'k', 'M', 'G'][power]}Hz`;
}

export function toNs(ps: number): number {
  return Math.round(ps) / NS;
}

/** The smallest of 1, 2, 5, 10, 20 … that is no less than `value`. */
export function roundUpNicely(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return ([1, 2, 5].find((factor) => factor * decade >= value * (1 - 1e-9)) ?? 10) * decade;
}
