// Which intervals a datasheet's name or symbol stands for.
import { allLimits } from '../modules/limits.ts';
import type { Interval } from '../timing/intervals.ts';
import type { Direction } from '../timing/pin-words.ts';
import type { BusKind } from '../wiring/roles.ts';
import { parameterOf } from './parameters.ts';

export interface Meaning {
  interval: Interval;
  on?: Direction;
}

/** Intervals that datasheets call by one name, and measure between different edges. */
const VARIANTS: Interval[][] = [
  ['cycle', 'cycleToClose', 'cycleOfKind'],
  ['recovery', 'recoveryOfKind'],
  ['addressSetup', 'addressSetupToClose'],
  ['byteAddressHoldFromRise', 'byteAddressHold'],
  ['selectSetupToRise', 'selectSetup', 'selectSetupToClose'],
  ['selectHoldFromRise', 'selectHold'],
  ['controlEdge', 'strobeEdge'],
  ['readHold', 'readRelease'],
];

export const variantsOf = (interval: Interval): Interval[] =>
  VARIANTS.find((variants) => variants.includes(interval)) ?? [interval];
export const areAlike = (a: Interval, b: Interval): boolean => variantsOf(a).includes(b);
export const symbolKey = (symbol: string): string => symbol.toLowerCase().replace(/[^a-z\d]/g, '');

const [SETUP, HOLD] = [/\bset ?up/, /\bhold/];
const SELECT = /\b(cs[bx1]?|ncs|ce|chip (select|enable))\b/;
const ADDRESS = /\b(address|rs|a0|d ?cx?|c ?d|r ?w|register select)\b/;
const DATA = /\b(data|sda|sdi|si|sid|sdin|mosi)\b/;
const CLOCK = /\b(clock|scl|sclk|sck|clk)\b/;
const [HIGH, LOW] = [/\b(h|high)\b/, /\b(l|low)\b/];
const PULSE = /pulse|width|duration|\b(high|low) (level )?(time|period)|\b(high|low)$/;
const EDGE = /\b(rise|rising|fall|falling)( and fall)? times?\b|\brise (and )?fall\b/;
const CYCLE = /cycle|period|frequency/;
const OF_RAM = /\b(fm|frame memory|ram)\b/;

/** Rows of an AC table that are not about the host's bus, whatever their symbol. */
const NOT_OF_THE_BUS =
  /oscillat|\bosc\b|power|supply|voltage|current|capacit|spike|execution|\breset (cancel |complete )?time|frame (freq|rate)/;

/** The first entry whose patterns all match decides. Of its intervals, those that the bus has are meant. */
const BY_NAME: [RegExp[], Interval[]][] = [
  [[/\b(reset|res|rst)\b/, EDGE], ['resetEdge']],
  [[/\b(reset|res|rst)\b/, PULSE], ['resetWidth']],
  [[EDGE, /\b(e|enable)\b/], ['strobeEdge']],
  [[EDGE], ['controlEdge']],
  [[/bus free|\bidle time/], ['busFree']],
  [[/\bstart\b/, HOLD], ['startHold']],
  [[/\bstart\b/, SETUP], ['startSetup']],
  [[/\bstop\b/, SETUP], ['stopSetup']],
  [[OF_RAM, SELECT, SETUP], ['memorySelectSetup']],
  [[OF_RAM, /access/], ['memoryAccess']],
  [[OF_RAM, CYCLE], ['memoryCycle']],
  [[OF_RAM, HIGH], ['memoryRecovery']],
  [[OF_RAM, LOW], ['memoryWidth']],
  [
    [ADDRESS, SETUP],
    ['addressSetup', 'byteAddressSetup'],
  ],
  [
    [ADDRESS, HOLD],
    ['addressHold', 'byteAddressHoldFromRise'],
  ],
  [[SELECT, SETUP], ['selectSetup']],
  [[SELECT, HOLD], ['selectHold']],
  [[SELECT, /\bwait/], ['selectWait']],
  [[SELECT, HIGH], ['selectHigh']],
  [[/disable|float|release|high (z|impedance)/], ['readHold']],
  [[/\b(read|output|out)\b/, HOLD], ['readHold']],
  [[/\baccess|\b(data|output|out) delay|data valid/], ['access']],
  [
    [DATA, SETUP],
    ['dataSetup', 'bitSetup'],
  ],
  [
    [DATA, HOLD],
    ['dataHold', 'bitHold', 'bitHoldFromFall'],
  ],
  [
    [CLOCK, HIGH, LOW],
    ['clockHigh', 'clockLow'],
  ],
  [[CLOCK, HIGH], ['clockHigh']],
  [[CLOCK, LOW], ['clockLow']],
  [[CLOCK, CYCLE], ['clockCycle']],
  [[/\bcycle\b/], ['cycle', 'clockCycle']],
];

/** The strobe is active high on a 6800 bus, and active low on an 8080 bus. */
function pulseMeant(words: string, bus: BusKind): Interval[] {
  if (!PULSE.test(words)) return [];
  const [active, idle] = (bus === '68' ? [HIGH, LOW] : [LOW, HIGH]).map((level) => level.test(words));
  return idle ? (active ? ['width', 'recovery'] : ['recovery']) : ['width'];
}

const wordsIn = (name: string): string =>
  name
    .toLowerCase()
    .replace(/[^a-z\d]+/g, ' ')
    .trim();
export const isOfTheBus = (name: string): boolean => !NOT_OF_THE_BUS.test(wordsIn(name));

/** Undefined if the name says nothing, and empty if it means an interval that this bus does not have. */
export function meaningsOfName(name: string, bus: BusKind): Meaning[] | undefined {
  const words = wordsIn(name);
  const onBus = (intervals: Interval[]): Meaning[] =>
    intervals.filter((interval) => parameterOf(bus, interval)).map((interval) => ({ interval }));
  const named = BY_NAME.find(([patterns]) => patterns.every((pattern) => pattern.test(words)));
  if (named) return onBus(named[1]);
  const pulses = onBus(pulseMeant(words, bus));
  const [isWrite, isRead] = [/\bwr[bx]?\b/.test(words), /\brd[bx]?\b/.test(words)];
  const on = isWrite === isRead ? undefined : isWrite ? 'write' : 'read';
  return pulses.length ? pulses.map((pulse) => ({ ...pulse, on })) : undefined;
}

/** Symbols of other datasheets, beside those of the listed modules. */
const SYNONYMS: [RegExp, Interval[], Direction?][] = [
  [/^t(cyc|cycle|cy|ec)[68e]?$/, ['cycle', 'clockCycle']],
  [/^(f(scl|sck|sclk|clk)|t(sck|sclk|scl|clk))$/, ['clockCycle']],
  [/^(t?pweh|tweh|tew|tpwe|tpw)$/, ['width']],
  [/^(t?pwel|twel)$/, ['recovery']],
  [/^t?pwcslw?$|^tpwlw$/, ['width'], 'write'],
  [/^t?pwcslr$|^tpwlr$/, ['width'], 'read'],
  [/^t?pwcshw$|^tpwhw$/, ['recovery'], 'write'],
  [/^t?pwcshr$|^tpwhr$/, ['recovery'], 'read'],
  [/^t(as|asu|sua|aw)[68]?$/, ['addressSetup', 'byteAddressSetup']],
  [/^t(ah|ha)[68]?$/, ['addressHold', 'byteAddressHoldFromRise']],
  [/^t(ds|dsw|dsu|sud)[68]?$/, ['dataSetup', 'bitSetup']],
  [/^t(dh|dhw|h|hd)[68]?$/, ['dataHold', 'bitHold', 'bitHoldFromFall']],
  [/^t(dhr|oh|od|df)[68]?$/, ['readHold']],
  [/^t(acc|ddr|rdd|da)[68]?$/, ['access']],
  [/^t(ch|wh|sch|sckh|sclh|high)$/, ['clockHigh']],
  [/^t(cl|wl|sckl|scll|low)$/, ['clockLow']],
  [/^t(css|sucs)$/, ['selectSetup']],
  [/^t(csh|hcs)$/, ['selectHold']],
  [/^t(csw|chw)$/, ['selectHigh']],
  [/^t(r|f)$/, ['controlEdge']],
  [/^te(r|f)$/, ['strobeEdge']],
  [/^t(res|rst|rw|resw|rstw)$/, ['resetWidth']],
];

export function meaningsOfSymbol(symbol: string, bus: BusKind): Meaning[] {
  const key = symbolKey(symbol);
  const synonyms = SYNONYMS.filter(([pattern]) => pattern.test(key)).flatMap(([, intervals, on]) =>
    intervals.filter((interval) => parameterOf(bus, interval)).map((interval) => ({ interval, on })),
  );
  if (synonyms.length) return synonyms;
  const listed = allLimits().filter((placed) => placed.table?.bus === bus && symbolKey(placed.limit.symbol) === key);
  if (listed.length === 0) return [];
  const [{ limit }] = listed;
  return [
    { interval: limit.interval, on: listed.every((other) => other.limit.on === limit.on) ? limit.on : undefined },
  ];
}
