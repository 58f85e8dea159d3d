// Finds a 6800 or 8080 bus among channels whose names say nothing.
import { bestBy, groupBy, range } from '../../base/arrays.ts';
import { hasPin } from '../../bus/link.ts';
import type { EdgeList } from '../../capture/edge-lists.ts';
import { controllerOf } from '../../modules/module.ts';
import type { Pin, Pins } from '../../wiring/pins.ts';
import { DATA_ROLES, type Role } from '../../wiring/roles.ts';
import {
  coherence,
  findReadLine,
  findReset,
  findSelect,
  isClock,
  isInStep,
  latch,
  type Latched,
  outOfStep,
  pinOf,
  promptSelects,
  STRAY_STROBES,
  type Strobe,
} from '../buses/latching.ts';
import { findPolling, findRd, isPolled, marksPolls } from '../buses/read-line.ts';
import {
  busOf,
  FEWEST_STROBES,
  gateRole,
  isOn,
  isTaken,
  type Parallel,
  rankStrobes,
  strobeRole,
  STROBES_TO_RANK,
  WIDE_BUS_LINES,
} from '../buses/strobes.ts';
import { CONVINCING, DECISIVE, GATE_COST, type ScoredInterpretation } from '../chips/score.ts';
import { roleByName } from '../names/roles.ts';
import { FEW_WRITES, hasEnoughData, type Hypothesis, keepsBytesWhole, NIBBLE_BITS, type Sought } from './order.ts';
import { race, type Searched } from './race.ts';
import { counting, freeRunning, restless, unsteadyStatus } from './strangeness.ts';

const MOST_LINES = 14;
/** Four data lines and RS. */
const NARROW_BUS_LINES = 5;
/** Above any coherence, which is at most 1, so that a line that was given is always kept. */
const RANK_OF_GIVEN_LINE = 2;
const FAVOURITE_RS_LINES = 3;
/** The order in which hypotheses are tried; see `heats`. */
const HEAT = { none: -1, favourites: 0, plainGate: 1, rest: 2 };
/** For each of the three heats, and for an unlikely strobe once the time is up. */
const [STARTS, STARTS_WHEN_LATE] = [[10, 6, 1], 4];
/** In starts, times the lines of each. Work is counted and not timed, so that a slow machine finds the same. */
const MOST_WORK = 12_000;
/** For a strobe whose lines are not timed to it, and so is probably not a strobe. */
const MOST_WORK_OUT_OF_STEP = MOST_WORK / 2;
/** The best-ranked strobes get all their starts, even when the work is used up. */
const FAVOURITE_STROBES = 3;
/** In bits, for each doubling of a strobe's rank: the chance of a rank is taken to fall with its square. */
const STROBE_RANK_COST = 2;
/** In bits: the least that makes an order worth keeping, and that ends the search after the first heat. */
const PROMISING = CONVINCING / 2;
/** Two climbs whose scores differ by less than this reached the same summit. */
const SAME_SCORE = 1e-6;
/** Stray strobes, with two edges each, can make a line change this often. */
const STRAY_CHANGES = 2 * STRAY_STROBES;
/** In bits: a bonus for data lines that are probed in order. */
const IN_ORDER = 7;
/** In bits: for a status that is read between the writes. */
const POLLED = 12;
/** Other buses are more orderly than chance, so each bit of freedom in the search lets them gain more than a bit. */
const WIDTH_WEIGHT = 1.25;
/** The price of using a line whose edges keep no time with the strobe. */
const OUT_OF_STEP_COST = 6;
/** The price of leaving out a line that marks the reads, or that pulses with every strobe and is likelier the strobe itself. */
const UNEXPLAINED_COST = 12;

/** The lines of one candidate strobe, and the interpretations that they allow. */
class BusCandidate {
  readonly isInStep: boolean;
  private readonly bus: Parallel;
  private readonly all: Latched[];
  /** Those that may be RS, a gate or data, in the file's order. */
  private readonly lines: Latched[];
  private readonly selects: Latched[];
  private readonly words: Int32Array;
  private readonly costs: number[];
  private readonly countingCosts: number[];
  private readonly readLine: number | undefined;
  private readonly clockLikeness: number;
  /** Whether there were more moving lines than the search could take. */
  readonly isCrowded: boolean;
  private readonly hypotheses: Hypothesis[];

  constructor(
    private readonly strobe: Strobe,
    lists: EdgeList[],
    private readonly fixed: Pins,
    sought: Sought[],
    /** The bits that it took to pick this strobe. */
    private readonly strobeFreedom: number,
  ) {
    this.bus = busOf(strobe);
    this.clockLikeness = freeRunning(strobe);
    const searched: Role[] = ['RS', gateRole(this.bus), ...DATA_ROLES];
    const isFixed = (list: EdgeList): boolean => searched.some((role) => isOn(fixed[role], list));
    const isSpoken = (list: EdgeList): boolean => !isFixed(list) && isTaken(fixed, list);
    this.all = lists
      .filter((list) => list !== strobe.list && !isSpoken(list))
      .map((list) => latch(list, strobe.closes));
    this.selects = promptSelects(this.all, strobe);
    const rank = (line: Latched): number => (isFixed(line.list) ? RANK_OF_GIVEN_LINE : coherence(line));
    const ranked = bestBy(
      this.all.filter((line) => rank(line) > 0),
      rank,
    );
    const moving = ranked.slice(0, MOST_LINES);
    this.isCrowded = ranked.length > MOST_LINES;
    // A short exchange may leave some data lines low throughout.
    const wanted =
      moving.length < NARROW_BUS_LINES ? 1 : moving.length > NARROW_BUS_LINES ? WIDE_BUS_LINES - moving.length : 0;
    const low = this.all.filter((line) => line.highs === 0 && !moving.includes(line));
    const constant = bestBy(low, ({ list }) => -list.times.length, Math.max(0, wanted));
    this.lines = this.all.filter((line) => moving.includes(line) || constant.includes(line));
    this.costs = outOfStep(this.lines, strobe).map((isOut) => (isOut ? OUT_OF_STEP_COST : 0));
    this.countingCosts = this.lines.map(counting);
    this.isInStep = isInStep(this.lines, strobe);
    this.readLine = findReadLine(this.lines, strobe);
    this.words = new Int32Array(strobe.closes.length);
    this.lines.forEach(({ levels, list }, line) => {
      const flip = Number(
        searched.some((role) => isOn(fixed[role], list) && fixed[role]?.channel && fixed[role].inverted),
      );
      levels.forEach((level, index) => (this.words[index] |= (level ^ flip) << line));
    });
    // Modules that differ only in how many chips they have are told apart later.
    const onBus = sought.filter(({ link }) => link.bus === this.bus);
    const kinds = groupBy(onBus, ({ module }) => controllerOf(module).plausibility);
    this.hypotheses = [...kinds.values()].flatMap(([first]) => this.hypothesesFor(first));
  }

  interpretations(heat: Hypothesis[], starts: number): ScoredInterpretation[] {
    return race(heat, starts, this.hypotheses).flatMap((finalist) => this.interpretationsOf(finalist));
  }

  leavesPulses(pins: Pins): boolean {
    return this.all.some((line) => line.changes <= 1 && line.edges >= line.levels.length && !isTaken(pins, line.list));
  }

  /** Those that look right whatever the order of the data; those that have no gate, or a known one; and the rest. */
  heats(): Hypothesis[][] {
    const readLine = this.lineOf(gateRole(this.bus)) ?? this.readLine;
    const calmest = this.calmestLines(readLine);
    const polling =
      this.bus === '68' && readLine === undefined ? [0, 1].map((level) => findPolling(this.lines, level)) : [];
    const heatOf = (hypothesis: Hypothesis): number => {
      const { controller, rs, gate } = hypothesis;
      const pair = polling[controller.commandLevel];
      const isPolling =
        (pair && pair.gate === gate && pair.rs === rs) ||
        (this.bus === '68' && gate !== undefined && this.marksPolls(this.lines[gate], hypothesis));
      if (isPolling || (gate === readLine && calmest.includes(rs))) return HEAT.favourites;
      // A gate that shuts out none of the first writes would only repeat the hypothesis without it.
      const isNew = gate === undefined || this.lines[gate].levels.subarray(0, FEW_WRITES).includes(1);
      if (!isNew || !hasEnoughData(hypothesis)) return HEAT.none;
      return gate === undefined || gate === readLine ? HEAT.plainGate : HEAT.rest;
    };
    const heats = groupBy(this.hypotheses.filter(keepsBytesWhole), heatOf);
    return range(STARTS.length).map((heat) => heats.get(heat) ?? []);
  }

  private interpretationsOf({ hypothesis, search, orders }: Searched): ScoredInterpretation[] {
    const { sought, gateCost: cost } = hypothesis;
    const tried = [...orders, ...search.neighbours(orders[0].lines)];
    const found = tried.filter(({ sense }) => sense + IN_ORDER >= PROMISING);
    if (found.length === 0) return [];
    // A summit that only one climb reached may not be the highest.
    const isLoneSummit = orders[1].score < orders[0].score - SAME_SCORE;
    const bestData = orders[0].lines.slice(0, search.pins);
    const polling = this.pollingBonus(sought, hypothesis, bestData);
    const asProcessor = polling ? 0 : this.likenessToProcessor(hypothesis, bestData);
    const freedom = Math.log2(this.hypotheses.length) + this.strobeFreedom + search.freedom;
    const { gate } = hypothesis;
    // RW is as regular as a counter's bit where each write has one poll.
    const marksReads = this.bus === '68' && gate !== undefined && this.marksPolls(this.lines[gate], hypothesis);
    const doubtedGate = gate === undefined || gate === this.readLine || marksReads ? [] : [gate];
    const pollLines = this.pollLines(hypothesis);
    const controlsByData = new Map<number, Pins>();
    return found.map((order) => {
      const data = order.lines.slice(0, search.pins);
      // The other roles depend on which lines are data, but not on their order.
      const dataLines = data.reduce((all, line) => all | (1 << line), 0);
      const controls = controlsByData.get(dataLines) ?? this.controlPins(sought, hypothesis, data);
      controlsByData.set(dataLines, controls);
      const dataPins = data.map((line, pin): [Role, Pin] => [
        DATA_ROLES[pin + DATA_ROLES.length - data.length],
        pinOf(this.lines[line]),
      ]);
      const pins = { ...controls, ...Object.fromEntries(dataPins), ...this.fixed };
      const leavesLine =
        (hasPin(sought.link, 'CS') && this.leavesPulses(pins)) ||
        this.leavesReads(pins) ||
        pollLines.some(({ list }) => !isTaken(pins, list));
      const bonus =
        this.orderBonus(data) + (marksReads ? POLLED : polling) - cost - (leavesLine ? UNEXPLAINED_COST : 0);
      const against = WIDTH_WEIGHT * freedom + this.strangeness([hypothesis.rs, ...data, ...doubtedGate]);
      return {
        ...sought,
        pins,
        score: order.score + bonus,
        evidence: search.evidence(order) + bonus - against - asProcessor,
        isShaky: isLoneSummit || leavesLine || this.isCrowded,
      };
    });
  }

  /** Without the line that marks them, the module's answers would be replayed as commands. */
  private leavesReads(pins: Pins): boolean {
    if (this.readLine === undefined || this.bus !== '68' || this.fixed.RW) return false;
    const { list, changes } = this.lines[this.readLine];
    return changes > STRAY_CHANGES && !isTaken(pins, list);
  }

  /** The lines that behave as RW, under a hypothesis that has none. They show reads whose answers cannot be seen. */
  private pollLines(hypothesis: Hypothesis): Latched[] {
    if (this.bus !== '68' || hypothesis.gate !== undefined || this.fixed.RW) return [];
    return this.lines.filter((line) => this.marksPolls(line, hypothesis));
  }

  private marksPolls(line: Latched, { rs, controller }: Hypothesis): boolean {
    const levels = this.lines[rs].levels.subarray(0, STROBES_TO_RANK);
    return marksPolls(line, controller.commandLevel ? levels.map((level) => level ^ 1) : levels);
  }

  private calmestLines(readLine: number | undefined): number[] {
    const writes = this.words.filter((word) => readLine === undefined || !((word >> readLine) & 1));
    const changesOf = (line: number): number =>
      writes.filter((word, index) => index && ((word ^ writes[index - 1]) >> line) & 1).length || Infinity;
    const calmOf = (line: number): number => (this.costs[line] ? -Infinity : -changesOf(line));
    return bestBy(range(this.lines.length), calmOf, writes.length > FEW_WRITES ? FAVOURITE_RS_LINES : Infinity);
  }

  private strangeness(lines: number[]): number {
    const ofLines = lines.reduce((sum, line) => sum + this.costs[line] + this.countingCosts[line], 0);
    return ofLines + this.clockLikeness;
  }

  private likenessToProcessor(hypothesis: Hypothesis, data: number[]): number {
    // On the 8080 bus the gate is CS, and what it shuts out is another device's.
    return restless(this.strobe, hypothesis) + (this.bus === '68' ? unsteadyStatus(hypothesis, data) : 0);
  }

  private pollingBonus(sought: Sought, hypothesis: Hypothesis, data: number[]): number {
    const { RD } = this.controlPins(sought, hypothesis, data);
    const rd = this.all.find(({ list }) => isOn(RD, list));
    return rd &&
      isPolled(
        rd,
        this.strobe,
        this.lines[hypothesis.rs],
        data.map((line) => this.lines[line]),
      )
      ? POLLED
      : 0;
  }

  private lineOf(role: Role): number | undefined {
    const line = this.lines.findIndex(({ list }) => isOn(this.fixed[role], list));
    return line < 0 ? undefined : line;
  }

  /** People mostly clip their probes on in order, or name some of them. */
  private orderBonus(data: number[]): number {
    const channels = data.map((line) => this.lines[line].list.channel);
    const isNamed = channels.every(
      (channel, pin) => roleByName(channel) === DATA_ROLES[pin + DATA_ROLES.length - data.length],
    );
    return isNamed || data.every((line, pin) => line === data[0] + pin) ? IN_ORDER : 0;
  }

  private hypothesesFor(sought: Sought): Hypothesis[] {
    const { module, link } = sought;
    const controller = controllerOf(module);
    const [fixedRs, fixedGate] = [this.lineOf('RS'), this.lineOf(gateRole(this.bus))];
    const fixedData = DATA_ROLES.map((role) => this.lineOf(role));
    const open = range(this.lines.length).filter(
      (line) => line !== fixedRs && line !== fixedGate && !fixedData.includes(line),
    );
    // Any slow line could shut out a garbled part. RW moves with each read, or shows by the module's answers.
    const fewestChanges = (line: number): number => (this.bus === '68' && line !== this.readLine ? STRAY_STROBES : 0);
    const mayGate = (line: number): boolean =>
      this.words.length - this.lines[line].highs >= FEWEST_STROBES && this.lines[line].changes > fewestChanges(line);
    const gates = this.fixed[gateRole(this.bus)] ? [fixedGate] : [undefined, ...open.filter(mayGate)];
    const selects = link.pins.filter(
      (pin) => pin.picksChipAs === 'select' && pin.isRequired && !this.fixed[pin.role],
    ).length;
    return (link.allowsFourBits ? [true, false] : [false]).flatMap((fourBit) => {
      const known = fixedData.slice(fourBit ? NIBBLE_BITS : 0);
      const wanted = known.filter((line) => line === undefined).length + selects;
      return (fixedRs === undefined ? open : [fixedRs]).flatMap((rs) =>
        gates.flatMap((gate) => {
          const free = open.filter((line) => line !== rs && line !== gate);
          return gate === rs || free.length < wanted
            ? []
            : [
                {
                  sought,
                  controller,
                  fourBit,
                  words: this.words,
                  rs,
                  gate,
                  gateCost: gate === fixedGate ? 0 : GATE_COST,
                  free,
                  known,
                  costs: this.costs,
                },
              ];
        }),
      );
    });
  }

  private controlPins(sought: Sought, { rs, gate }: Hypothesis, data: number[]): Pins {
    const used = [rs, gate, ...data].map((line) => this.lines[line ?? -1]);
    const pins: Pins = { [strobeRole(this.bus)]: pinOf(this.strobe), RS: pinOf(this.lines[rs]) };
    if (gate !== undefined) pins[gateRole(this.bus)] = pinOf(this.lines[gate]);

    const spare = this.all.filter((line) => !used.includes(line));
    const select = findSelect(this.selects.filter((line) => spare.includes(line))) ?? findSelect(spare);
    const reset = findReset(spare, this.strobe.closes);
    if (select && hasPin(sought.link, 'CS')) pins.CS ??= pinOf(select);
    if (reset && hasPin(sought.link, 'RES')) pins.RES = pinOf(reset);
    const read = this.bus === '80' && findRd(spare, this.strobe, used[1], used.slice(2));
    if (read) pins.RD = pinOf(read);
    // With CE as the pulse, WR and RD are the two levels that say which way it goes.
    if (read && read.changes > STRAY_CHANGES && !this.fixed.WR && !this.fixed.CS)
      [pins.WR, pins.CS] = [pins.CS, pins.WR];
    return { ...pins, ...this.fixed };
  }
}

export function parallelInterpretations(lists: EdgeList[], sought: Sought[], fixed: Pins): ScoredInterpretation[] {
  const buses = (['68', '80'] as const).filter((bus) => sought.some(({ link }) => link.bus === bus));
  const interpretations: ScoredInterpretation[] = [];
  let [work, hasSeenBus] = [0, false];
  for (const [rank, strobe] of rankStrobes(lists, buses, fixed).entries()) {
    const candidate = new BusCandidate(strobe, lists, fixed, sought, STROBE_RANK_COST * Math.log2(rank + 1));
    // A design's clock latches all its signals. Among that many, the search has no chance to find a bus.
    if (candidate.isCrowded && isClock(strobe) && !fixed[strobeRole(busOf(strobe))]) continue;
    // Every strobe runs its first heat, and the others while work is left. The first strobe that is in step has no limit.
    const most = !candidate.isInStep ? MOST_WORK_OUT_OF_STEP : hasSeenBus ? MOST_WORK : Infinity;
    hasSeenBus ||= candidate.isInStep;
    for (const [heat, entered] of candidate.heats().entries()) {
      const cost = STARTS[heat] * entered.reduce((sum, { free }) => sum + free.length, 0);
      if (heat > HEAT.favourites && (isClock(strobe) || work + cost > most)) break;
      work += cost;
      interpretations.push(
        ...candidate.interpretations(
          entered,
          work > most && rank >= FAVOURITE_STROBES ? STARTS_WHEN_LATE : STARTS[heat],
        ),
      );
      const isSettled = ({ score, evidence, pins }: ScoredInterpretation): boolean =>
        score >= DECISIVE &&
        evidence >= (heat === HEAT.favourites ? DECISIVE : PROMISING) &&
        !candidate.leavesPulses(pins);
      if (interpretations.some(isSettled)) return interpretations;
    }
  }
  return interpretations;
}
