// Decides the wiring and the module, or that there is no display: by the user's map, then by names, then by the traffic.
import { isParallel } from '../bus/link.ts';
import type { Capture } from '../capture/capture.ts';
import { cellOf, controllerOf, isSameKind, linksOf, type Module } from '../modules/module.ts';
import { FAMILIES } from '../modules/registry.ts';
import { laterStart } from './buses/starts.ts';
import { byScore, CONVINCING, scored, type ScoredReading } from './chips/score.ts';
import { roleByName } from './names/roles.ts';
import { channelsOf, NOT_PROBED, type PinMap } from '../wiring/pins.ts';
import type { BackpackHints } from './chips/backpack.ts';
import { readingsOnBus } from './chips/on-i2c.ts';
import { withEveryChip } from './lines/selects.ts';
import { unprovenLines } from './lines/proof.ts';
import { nameEvidence, NAMES_A_DISPLAY } from './names/evidence.ts';
import { type GivenWiring, givenWiring, linksAllowed, namedReadings, type PartialReading } from './names/named.ts';
import { excerptFor, type Reading, tryOut } from './reading.ts';
import { NotUnderstood, orRefusal, refusal } from './refusal.ts';
import { findRewiring } from './chips/rewiring.ts';
import { rivalsOf } from './chips/rivals.ts';
import { readingsByTraffic } from './search.ts';
import { lacksOnlyData, scoredWithGaps, withProvenLines } from './lines/unprobed.ts';

export { NotUnderstood };

export type Confidence = 'certain' | 'likely' | 'unsure';

export interface Detection {
  reading: Reading;
  isWiringGuessed: boolean;
  isModuleGuessed: boolean;
  /** `certain` when nothing was guessed. */
  confidence: Confidence;
  /** Readings that are about as good, and show something else. */
  alternatives: Reading[];
  /** Other I²C addresses at which there seems to be a display too. */
  otherAddresses: number[];
}

export interface Hints {
  module?: Module;
  map?: PinMap;
  i2cAddress?: number;
}

/** In bits: by how much a reading must beat "this is no display" to be shown, and to be called likely. */
const [TO_OPEN, TO_BE_LIKELY] = [10, 22];
/** Broken firmware and crossed wires make nonsense too, so nonsense counts against a display's names only so far. */
const NONSENSE = -8;
const SOME_SENSE = 5;
/** To name a module says that one is there, but not that its lines were probed. */
const MODULE_NAMED = 10;

/** The readings from one source of knowledge, best first. */
interface Field {
  ranked: ScoredReading[];
  isByTraffic: boolean;
}

/** D4-D7 are a character module's whole bus, but beside a CS or RES, and making no sense, they are half of another's. */
function isHalfOfWiderBus({ ranked: [whole] }: Field, { ranked: [wider] }: Field): boolean {
  if (!whole || !wider || whole.backpack || whole.score >= 0) return false;
  return wider.evidence > whole.evidence && channelsOf(wider.pins).length > channelsOf(whole.pins).length;
}

/** The members of a reading's family that the traffic suits, each on its own link for that bus. */
function membersFor(capture: Capture, reading: Reading): Reading[] {
  const { link } = reading;
  const members = FAMILIES.find(({ module }) => module === reading.module)?.refine?.(tryOut(capture, reading), link);
  return (members ?? [reading.module]).map((module) => {
    const links = linksOf(module);
    return {
      ...reading,
      module,
      link: links.includes(link) ? link : (links.find(({ bus }) => bus === link.bus) ?? link),
    };
  });
}

/** The module that the traffic would be taken for, among the relatives of the one that was named. */
export function memberSuggested(capture: Capture, reading: Reading): Module | undefined {
  const family = FAMILIES.find(({ module, refine }) => refine && isSameKind(module, reading.module));
  const link = family && linksOf(family.module).find(({ name }) => name === reading.link.name);
  return link && membersFor(capture, { ...reading, module: family.module, link })[0].module;
}

class Detector {
  private readonly given: GivenWiring;
  private readonly backpackHints: BackpackHints;
  /** For each module and bus, what the map and the names give, likeliest first. */
  private readonly named: PartialReading[][];

  constructor(
    private readonly capture: Capture,
    private readonly hints: Hints,
  ) {
    this.given = givenWiring(capture.channels, hints.map ?? {});
    this.backpackHints = { address: hints.i2cAddress, port: this.given.port };
    this.named = (hints.module ? [hints.module] : FAMILIES.map(({ module }) => module)).flatMap((module) =>
      linksAllowed(module, this.given).map((link) => namedReadings(capture, module, link, this.given)),
    );
  }

  choose(): Field {
    const { capture, hints } = this;
    const partial = this.named.map(([likeliest]) => likeliest);
    const unprobed = partial.filter(lacksOnlyData);
    const isAsked = ({ ranked: [best] }: Field): boolean => hints.module !== undefined && best !== undefined;

    const whole = { ranked: this.wholeByNames(), isByTraffic: false };
    const withGaps = { ranked: byScore(unprobed.map((own) => scoredWithGaps(capture, own))), isByTraffic: false };
    if (isHalfOfWiderBus(whole, withGaps) && this.isDisplay(withGaps)) return withGaps;
    // SCL and SDA may serve a sensor beside a parallel display, so a senseless backpack waits for the search.
    if (this.isDisplay(whole) || (isAsked(whole) && !whole.ranked[0].backpack)) return whole;
    const isAllNamed = whole.ranked.some(({ link }) => isParallel(link));
    const searched = { ranked: isAllNamed ? [] : this.byTraffic(partial, unprobed), isByTraffic: true };
    if (this.isDisplay(searched)) return searched;
    const last = [withGaps, whole].find((field) => isAsked(field) || this.isDisplay(field));
    if (last) return last;
    throw refusal(capture.channels, partial, hints.module);
  }

  describe(field: Field): Detection {
    const { capture } = this;
    const { module } = this.hints;
    const [best] = field.ranked;
    const isWiringGuessed =
      field.isByTraffic || (best.backpack !== undefined && !this.given.port.RS) || this.mayBeLowerHalf(best);
    const isGuess = isWiringGuessed || !module;
    const members = (reading: Reading): Reading[] => (module ? [reading] : membersFor(capture, reading));
    const [reading, ...relatives] = members(best);
    const alternatives = [
      ...relatives,
      ...(isGuess ? rivalsOf(capture, field.ranked).map((own) => members(own)[0]) : []),
    ];
    return {
      reading,
      isWiringGuessed,
      isModuleGuessed: !module,
      confidence: !isGuess ? 'certain' : alternatives.length === 0 && this.isLikely(field) ? 'likely' : 'unsure',
      alternatives,
      otherAddresses: [
        ...new Set(
          field.ranked.flatMap(({ address, score }) =>
            address !== best.address && score >= CONVINCING ? (address ?? []) : [],
          ),
        ),
      ],
    };
  }

  /** Four probes called D0-D3 are taken for D4-D7. If that makes no sense, they may be just what they say. */
  private mayBeLowerHalf(reading: Reading): boolean {
    const top = reading.pins.D7?.channel;
    if (!top || top.isOfWord || this.given.pins.D7 || reading.pins.D3 || roleByName(top) !== 'D3') return false;
    return scored(excerptFor(this.capture, reading), reading).score < CONVINCING;
  }

  private wholeByNames(): ScoredReading[] {
    const { capture, hints } = this;
    const whole = this.named.flat().filter(({ missing }) => missing.length === 0);
    if (hints.module && whole.length === 1 && !whole[0].link.backpack && !whole[0].link.addresses)
      return [{ ...whole[0], score: Infinity, evidence: Infinity }];
    // A channel that is named as RS rules out the buses that have none, unless their traffic convinces.
    const hasNamedRs = whole.some(({ pins }) => pins.RS?.channel);
    const readings = whole
      .flatMap((reading) => readingsOnBus(capture, reading, this.backpackHints))
      .filter(({ pins, evidence }) => hints.module ?? (!hasNamedRs || pins.RS !== undefined || evidence >= CONVINCING));
    if (hints.module || readings.some(({ score }) => score >= CONVINCING)) return byScore(readings);
    // With a slip in the wiring no controller makes sense as it stands, so each is judged by its best rewiring.
    return byScore(
      readings.map((reading) => {
        const mended = findRewiring(capture, reading)?.reading;
        return mended ? { ...reading, score: mended.score, evidence: mended.evidence, isShaky: true } : reading;
      }),
    );
  }

  private byTraffic(partial: PartialReading[], unprobed: PartialReading[]): ScoredReading[] {
    const { capture, given } = this;
    if (unprobed.some(({ missing }) => missing.every((role) => given.map[role] === NOT_PROBED))) return [];
    const found = withEveryChip(capture, readingsByTraffic(capture, partial, given, this.backpackHints), partial);
    return unprobed.length ? withProvenLines(capture, found, unprobed) : found;
  }

  /** The bits by which a reading beats "this is no display". */
  private lead(reading: ScoredReading): number {
    const { capture, given, hints } = this;
    const isBackpackAsked = reading.backpack && (hints.i2cAddress !== undefined || Object.keys(given.port).length > 0);
    const names = isBackpackAsked ? NAMES_A_DISPLAY : nameEvidence(capture.channels, reading, given.pins);
    return Math.max(reading.evidence, NONSENSE) + names + (hints.module ? MODULE_NAMED : 0);
  }

  private isDisplay({ ranked: [best], isByTraffic }: Field): boolean {
    if (!best || this.lead(best) < TO_OPEN) return false;
    // Names can vouch for a display, but not for a wiring that the search made up.
    const isVouchedFor = this.hints.module !== undefined && best.evidence >= TO_OPEN;
    return !isByTraffic || isVouchedFor || (best.score >= CONVINCING && best.evidence >= 0);
  }

  private isLikely({ ranked, isByTraffic }: Field): boolean {
    const [best] = ranked;
    if (best.isShaky || this.mayBeLowerHalf(best) || this.lead(best) < TO_BE_LIKELY) return false;
    if (isByTraffic) return best.evidence >= TO_OPEN && unprovenLines(this.capture, best).length === 0;
    // Names do not tell which controller it is, unless the bus suits only a character module.
    const suitsNoOther = ranked.every(({ module }) => cellOf(module));
    return best.evidence >= (suitsNoOther ? SOME_SENSE : CONVINCING);
  }
}

function attempt(capture: Capture, hints: Hints): Detection | NotUnderstood {
  const detector = new Detector(capture, hints);
  return orRefusal(() => detector.describe(detector.choose()));
}

export function detect(capture: Capture, hints: Hints): Detection {
  const first = attempt(capture, hints);
  const isSettled = !(first instanceof NotUnderstood) && first.confidence !== 'unsure';
  const later = isSettled ? undefined : laterStart(capture);
  const second = later && attempt(later, hints);
  // Only a colour display has runs that long, and a second try must not give a stranger a second chance.
  if (second && !(second instanceof NotUnderstood) && controllerOf(second.reading.module).isColour) return second;
  if (first instanceof NotUnderstood) throw first;
  return first;
}
