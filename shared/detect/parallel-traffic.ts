// Finds a 68 or 80 bus among channels whose names say nothing.
import { range } from '../base/arrays.ts';
import { seededRandom } from '../base/random.ts';
import type { Channel } from '../capture/capture.ts';
import type { EdgeList } from '../capture/edge-lists.ts';
import { controllerOf, type Module } from '../modules/module.ts';
import { roleByName } from '../wiring/names.ts';
import { channelsOf, isSameSignal, type Pin, type Pins } from '../wiring/pins.ts';
import { DATA_ROLES, type Role } from '../wiring/roles.ts';
import {
  coherence,
  findReset,
  findSelect,
  idlesInactive,
  latch,
  type Latched,
  type Strobe,
  outOfStep,
  strobeOf,
  typicalWidth,
} from './latching.ts';
import { type Hypothesis, type Order, OrderSearch } from './line-order.ts';
import { CONVINCING, SCORED_WRITES, type ScoredReading } from './reading.ts';

const STROBES_TO_RANK = 1500;
export const STROBES_TO_READ = 15_000;
const FEWEST_STROBES = 6;
const STROBES_TO_TRY = 5;
const MOST_LINES = 14;
const LEAST_COHERENCE = 0.01;
/** Each round keeps the best few hypotheses of the last, and searches them harder. */
const ROUNDS = [
  { keep: Infinity, writes: 100, starts: 3 },
  { keep: 32, writes: 160, starts: 12 },
  { keep: 4, writes: SCORED_WRITES, starts: 32 },
];
/** In bits: the price of supposing a gate, and the benefit of the doubt for probes that are in order. */
const GATE_COST = 4;
const IN_ORDER = 7;
/** The price of using a line whose edges keep no time with the strobe. */
const OUT_OF_STEP_COST = 6;
/** The price of leaving out a line that pulses with every strobe, which is then likelier the strobe itself. */
const UNEXPLAINED_COST = 12;

type Parallel = '68' | '80';
const busOf = ({ activeLevel }: Strobe): Parallel => (activeLevel ? '68' : '80');
const strobeRole = (bus: Parallel): Role => (bus === '68' ? 'E' : 'WR');
const gateRole = (bus: Parallel): Role => (bus === '68' ? 'RW' : 'CS');
const isOn = (pin: Pin | undefined, { channel }: EdgeList): boolean =>
  pin?.channel !== undefined && isSameSignal(pin.channel, channel);

/** Likeliest first: a strobe sees every change of its bus, idles inactive, and lies inside its chip select. */
function rankStrobes(lists: EdgeList[], buses: Parallel[], fixed: Pins): Strobe[] {
  const taken = channelsOf(fixed);
  const candidates = buses.flatMap((bus) => {
    const pin = fixed[strobeRole(bus)];
    const own = lists.filter((list) =>
      pin ? isOn(pin, list) : !taken.some((channel) => isSameSignal(channel, list.channel)),
    );
    return own.map((list) => strobeOf(list, Number(bus === '68'), STROBES_TO_RANK));
  });
  const rated = candidates
    .filter(({ closes }) => closes.length >= FEWEST_STROBES)
    .map((strobe) => {
      const lines = lists.filter((list) => list !== strobe.list).map((list) => latch(list, strobe.closes));
      const best = lines
        .filter(({ changes }) => changes > 1)
        .map(coherence)
        .sort((a, b) => b - a)
        .slice(0, 9);
      // A free-running clock sees every change too, but mostly sees none.
      const liveliness = Math.min(
        1,
        0.4 + (4 * Math.max(0, ...lines.map(({ changes }) => changes))) / strobe.closes.length,
      );
      return {
        strobe,
        quality: best.reduce((sum, share) => sum + share, 0) * liveliness * (idlesInactive(strobe) ? 1 : 0.5),
      };
    });
  const best = rated.sort((a, b) => b.quality - a.quality).slice(0, 2 * STROBES_TO_TRY);
  const encloses = (outer: Strobe, inner: Strobe): boolean =>
    inner.list !== outer.list &&
    typicalWidth(inner) < typicalWidth(outer) &&
    latch(outer.list, inner.closes).highs === outer.activeLevel * inner.closes.length;
  const isSelect = ({ strobe, quality }: (typeof best)[number]): number =>
    Number(best.some((other) => other.quality > quality * 0.6 && encloses(strobe, other.strobe)));
  const ranked = best
    .map((entry) => ({ ...entry, quality: entry.quality * (isSelect(entry) ? 0.59 : 1) }))
    .sort((a, b) => b.quality - a.quality);
  return ranked
    .slice(0, STROBES_TO_TRY)
    .map(({ strobe }) => strobeOf(strobe.list, strobe.activeLevel, STROBES_TO_READ));
}

/** The lines of one candidate strobe, and the readings that they allow. */
class BusCandidate {
  private readonly bus: Parallel;
  private readonly all: Latched[];
  /** Those that may be RS, a gate or data, in the file's order. */
  private readonly lines: Latched[];
  private readonly words: Int32Array;
  private readonly costs: number[];
  /** Whether there were more moving lines than the search could take. */
  private readonly isCrowded: boolean;

  constructor(
    private readonly strobe: Strobe,
    lists: EdgeList[],
    private readonly fixed: Pins,
  ) {
    this.bus = busOf(strobe);
    const searched: Role[] = ['RS', gateRole(this.bus), ...DATA_ROLES];
    const isFixed = (list: EdgeList): boolean => searched.some((role) => isOn(fixed[role], list));
    const isSpoken = (list: EdgeList): boolean => !isFixed(list) && Object.values(fixed).some((pin) => isOn(pin, list));
    this.all = lists
      .filter((list) => list !== strobe.list && !isSpoken(list))
      .map((list) => latch(list, strobe.closes));
    const rank = (line: Latched): number => (isFixed(line.list) ? 2 : coherence(line));
    const moving = this.all
      .filter((line) => rank(line) >= LEAST_COHERENCE)
      .sort((a, b) => rank(b) - rank(a))
      .slice(0, MOST_LINES);
    this.isCrowded = this.all.filter((line) => rank(line) >= LEAST_COHERENCE).length > MOST_LINES;
    // A short exchange may leave a data line low throughout.
    const still = this.all
      .filter((line) => line.highs === 0 && !moving.includes(line))
      .slice(0, [4, 8].includes(moving.length) ? 1 : 0);
    this.lines = this.all.filter((line) => moving.includes(line) || still.includes(line));
    this.costs = outOfStep(this.lines, strobe).map((isOut) => (isOut ? OUT_OF_STEP_COST : 0));
    this.words = new Int32Array(strobe.closes.length);
    this.lines.forEach(({ levels, list }, line) => {
      const flip = Number(
        searched.some((role) => isOn(fixed[role], list) && fixed[role]?.channel && fixed[role].inverted),
      );
      levels.forEach((level, index) => (this.words[index] |= (level ^ flip) << line));
    });
  }

  readings(modules: Module[]): ScoredReading[] {
    const random = seededRandom(1);
    let field = modules
      .filter(({ buses }) => buses.includes(this.bus))
      .flatMap((module) => this.hypotheses(module).map((hypothesis) => ({ module, hypothesis })));
    let results: { module: Module; hypothesis: Hypothesis; search: OrderSearch; orders: Order[] }[] = [];
    for (const round of ROUNDS) {
      const isLast = round === ROUNDS.at(-1);
      results = field.slice(0, round.keep).map((entry) => {
        const search = new OrderSearch(entry.hypothesis, round.writes, isLast);
        return { ...entry, search, orders: search.climbs(round.starts, random) };
      });
      const scoreOf = ({ hypothesis, orders }: (typeof results)[number]): number =>
        orders[0].score - this.gateCost(hypothesis);
      field = results.sort((a, b) => scoreOf(b) - scoreOf(a));
    }
    return results.flatMap(({ module, hypothesis, search, orders }) => {
      // A summit that only one climb reached may not be the highest.
      const isLoneSummit = orders[1].score < orders[0].score - 1e-6;
      const found = [...orders, ...search.neighbours(orders[0].lines)].filter(
        ({ sense }) => sense + IN_ORDER >= CONVINCING / 2,
      );
      return found.map(({ lines, score }) => {
        const data = lines.slice(0, search.pins);
        const pins = this.pinsOf(module, hypothesis, data);
        const leavesPulses = !hypothesis.controller.isCharacter && this.leavesPulses(pins);
        const cost = this.gateCost(hypothesis) + (leavesPulses ? UNEXPLAINED_COST : 0);
        const isShaky = isLoneSummit || leavesPulses || this.isCrowded;
        return { module, bus: this.bus, pins, score: score - cost + this.orderBonus(data), isShaky };
      });
    });
  }

  leavesPulses(pins: Pins): boolean {
    const isLeftOut = ({ list }: Latched): boolean => !Object.values(pins).some((pin) => isOn(pin, list));
    return this.all.some((line) => line.changes <= 1 && line.edges >= line.levels.length && isLeftOut(line));
  }

  private lineOf(role: Role): number | undefined {
    const line = this.lines.findIndex(({ list }) => isOn(this.fixed[role], list));
    return line < 0 ? undefined : line;
  }

  private gateCost({ gate }: Hypothesis): number {
    return gate === undefined || this.fixed[gateRole(this.bus)] ? 0 : GATE_COST;
  }

  /** People mostly clip their probes on in order, or name some of them. */
  private orderBonus(data: number[]): number {
    const channels = data.map((line) => this.lines[line].list.channel);
    const isNamed = channels.every((channel, pin) => roleByName(channel) === DATA_ROLES[pin + 8 - data.length]);
    return isNamed || data.every((line, pin) => line === data[0] + pin) ? IN_ORDER : 0;
  }

  private hypotheses(module: Module): Hypothesis[] {
    const controller = controllerOf(module);
    const [fixedRs, fixedGate] = [this.lineOf('RS'), this.lineOf(gateRole(this.bus))];
    const fixedData = DATA_ROLES.map((role) => this.lineOf(role));
    const open = range(this.lines.length).filter(
      (line) => line !== fixedRs && line !== fixedGate && !fixedData.includes(line),
    );
    const mayGate = (line: number): boolean =>
      this.words.length - this.lines[line].highs >= FEWEST_STROBES && this.lines[line].highs > 0;
    const gates = this.fixed[gateRole(this.bus)] ? [fixedGate] : [undefined, ...open.filter(mayGate)];
    return (controller.isCharacter ? [true, false] : [false]).flatMap((fourBit) => {
      const known = fixedData.slice(fourBit ? 4 : 0);
      const wanted = known.filter((line) => line === undefined).length;
      return (fixedRs === undefined ? open : [fixedRs]).flatMap((rs) =>
        gates.flatMap((gate) => {
          const free = open.filter((line) => line !== rs && line !== gate);
          return gate === rs || free.length < wanted
            ? []
            : [{ controller, fourBit, words: this.words, rs, gate, free, known, costs: this.costs }];
        }),
      );
    });
  }

  private pinsOf(module: Module, { rs, gate }: Hypothesis, data: number[]): Pins {
    const pinOf = ({ list }: { list: { channel: Channel } }): Pin => ({ channel: list.channel });
    const used = [rs, gate, ...data].map((line) => this.lines[line ?? -1]);
    const pins: Pins = { [strobeRole(this.bus)]: pinOf(this.strobe), RS: pinOf(this.lines[rs]) };
    data.forEach((line, pin) => (pins[DATA_ROLES[pin + 8 - data.length]] = pinOf(this.lines[line])));
    if (gate !== undefined) pins[gateRole(this.bus)] = pinOf(this.lines[gate]);
    if (controllerOf(module).isCharacter) return { ...pins, ...this.fixed };

    const spare = this.all.filter((line) => !used.includes(line));
    const [select, reset] = [findSelect(spare), findReset(spare, this.strobe.closes)];
    if (select) pins.CS ??= pinOf(select);
    if (reset) pins.RES = pinOf(reset);
    const read = this.bus === '80' && this.findRead(spare, gate === undefined ? undefined : this.lines[gate]);
    if (read) pins.RD = pinOf(read);
    // With CE as the pulse, WR and RD are the two levels that say which way it goes.
    if (read && read.changes > 0 && !this.fixed.WR && !this.fixed.CS) [pins.WR, pins.CS] = [pins.CS, pins.WR];
    return { ...pins, ...this.fixed };
  }

  private findRead(spare: Latched[], gate: Latched | undefined): Latched | undefined {
    const opposesGate = ({ levels }: Latched): boolean =>
      gate !== undefined && gate.highs > 0 && levels.every((level, index) => level !== gate.levels[index]);
    const pulsesBetweenWrites = ({ list, highs, levels }: Latched): boolean => {
      const { closes } = strobeOf(list, 0, STROBES_TO_RANK);
      return highs === levels.length && closes.length > 2 && latch(this.strobe.list, closes).highs === closes.length;
    };
    return spare.find(opposesGate) ?? spare.find(pulsesBetweenWrites);
  }
}

export function parallelReadings(lists: EdgeList[], modules: Module[], fixed: Pins): ScoredReading[] {
  const buses = (['68', '80'] as const).filter((bus) => modules.some((module) => module.buses.includes(bus)));
  const readings: ScoredReading[] = [];
  for (const strobe of rankStrobes(lists, buses, fixed)) {
    const candidate = new BusCandidate(strobe, lists, fixed);
    const found = candidate.readings(modules);
    readings.push(...found);
    if (found.some(({ score, pins }) => score >= 2 * CONVINCING && !candidate.leavesPulses(pins))) break;
  }
  return readings;
}
