// Which display it is, in three steps: `buses` finds what the lines carry, `lines` orders a parallel bus, and `chips`
// scores the bytes. Names, a map and a named module only narrow the candidates, or add evidence.
import { groupBy } from '../base/arrays.ts';
import { remembered, rememberedBy } from '../base/remembered.ts';
import { hasPin, isParallel } from '../bus/link.ts';
import type { Capture } from '../capture/capture.ts';
import type { EdgeList } from '../capture/edge-lists.ts';
import { resolutionOf } from '../capture/resolution.ts';
import { cellOf, controllerOf, isSameKind, linksOf, type Module } from '../modules/module.ts';
import { FAMILIES } from '../modules/registry.ts';
import { anyBus } from '../modules/stand-ins.ts';
import {
  channelsOf,
  isSamePin,
  isSameSignal,
  isWiredAs,
  NOT_PROBED,
  pinEntries,
  type PinMap,
  type Pins,
  pinsWhere,
  resolvePins,
} from '../wiring/pins.ts';
import { isDataRole } from '../wiring/roles.ts';
import { laterStarts } from './buses/starts.ts';
import { type Bus, slowSampling, survey } from './buses/survey.ts';
import { type BackpackHints, backpackInterpretations } from './chips/backpack.ts';
import { membersFor, movedTo } from './chips/members.ts';
import { i2cInterpretations } from './chips/on-i2c.ts';
import { findRewiring } from './chips/rewiring.ts';
import { drawAlike, rivalsOf, withoutRepeats } from './chips/rivals.ts';
import { byScore, CONVINCING, DECISIVE, type ScoredInterpretation, scoredOnExcerpt } from './chips/score.ts';
import { holdsPicture, isExplained } from './chips/unlisted.ts';
import { excerptFor, type Interpretation, signalsOf } from './interpretation.ts';
import { unprovenLines } from './lines/proof.ts';
import { withEveryChip } from './lines/selects.ts';
import { lacksOnlyData, scoredWithGaps, withProvenLines } from './lines/unprobed.ts';
import { nameEvidence, NAMES_A_DISPLAY } from './names/evidence.ts';
import {
  type GivenWiring,
  givenWiring,
  linksAllowed,
  namedInterpretations,
  type PartialInterpretation,
} from './names/named.ts';
import { roleByName } from './names/roles.ts';
import { NotUnderstood, rejection } from './rejection.ts';
import { busiestLines, interpretationsByTraffic } from './search.ts';

export { NotUnderstood };

export type Confidence = 'certain' | 'likely' | 'unsure';

export interface Detection {
  interpretation: Interpretation;
  isWiringGuessed: boolean;
  isModuleGuessed: boolean;
  /** `certain` when nothing was guessed. */
  confidence: Confidence;
  /** Interpretations that are about as good, and show something else or have other limits. */
  alternatives: Interpretation[];
  /** Other I²C addresses at which there seems to be a display too. */
  otherAddresses: number[];
  /** The module that was named, where the traffic is plainly for another that shows the same text. */
  insteadOf?: Module;
  /** Whether the wiring follows the file's own decoder settings. */
  isFromDecoder?: boolean;
  /** Whether it is unsure because it was made for another capture. */
  isRemembered?: boolean;
}

export interface Hints {
  module?: Module;
  map?: PinMap;
  i2cAddress?: number;
  sampleRateHz?: number;
}

/** In bits: by how much an interpretation must beat "this is no display" to be shown, and to be called likely. */
const [TO_OPEN, TO_BE_LIKELY] = [10, 22];
/** Broken firmware and crossed wires make nonsense too, so nonsense counts against a display's names only so far. */
const NONSENSE = -8;
/** In bits: enough evidence where the names leave only character modules. */
const SOME_SENSE = 5;
/** In bits. A user who names a module has a display, but may not have probed its lines. */
const MODULE_NAMED = 10;

/** The interpretations from one source of knowledge, best first. */
interface Field {
  ranked: ScoredInterpretation[];
  isByTraffic: boolean;
}

/** D4-D7 may be a whole 4-bit bus. If they make no sense and there is a CS or RES too, they are half of an 8-bit bus. */
function isHalfOfWiderBus({ ranked: [whole] }: Field, { ranked: [wider] }: Field): boolean {
  if (!whole || !wider || whole.backpack || whole.score >= 0) return false;
  return wider.evidence > whole.evidence && channelsOf(wider.pins).length > channelsOf(whole.pins).length;
}

class Detector {
  private readonly given: GivenWiring;
  private readonly backpackHints: BackpackHints;
  /** For each module and bus, what the map and the names give, likeliest first. */
  private readonly named: PartialInterpretation[][];

  constructor(
    private readonly capture: Capture,
    private readonly hints: Hints,
  ) {
    this.given = givenWiring(capture.channels, hints.map ?? {});
    this.backpackHints = { address: hints.i2cAddress, port: this.given.port };
    this.named = (hints.module ? [hints.module] : FAMILIES.map(({ module }) => module)).flatMap((module) =>
      linksAllowed(module, this.given).map((link) => namedInterpretations(capture, module, link, this.given)),
    );
  }

  get partial(): PartialInterpretation[] {
    return this.named.map(([likeliest]) => likeliest);
  }

  detect(): Detection | undefined {
    const field = this.choose();
    return field && this.describe(field);
  }

  private choose(): Field | undefined {
    const { capture, hints, partial } = this;
    const unprobed = partial.filter(lacksOnlyData);
    const isAsked = ({ ranked: [best] }: Field): boolean => hints.module !== undefined && best !== undefined;

    const whole = { ranked: this.wholeByNames(), isByTraffic: false };
    const withGaps = {
      ranked: byScore(unprobed.map((partlyNamed) => scoredWithGaps(capture, partlyNamed))),
      isByTraffic: false,
    };
    if (isHalfOfWiderBus(whole, withGaps) && this.isDisplay(withGaps)) return withGaps;
    // SCL and SDA may serve a sensor beside a parallel display, so search before accepting a backpack that makes no sense.
    if (this.isDisplay(whole) || (isAsked(whole) && !whole.ranked[0].backpack)) return whole;
    const isAllNamed = whole.ranked.some(({ link }) => isParallel(link));
    const searched = { ranked: isAllNamed ? [] : this.byTraffic(partial, unprobed), isByTraffic: true };
    if (this.isDisplay(searched)) return searched;
    return [withGaps, whole].find((field) => isAsked(field) || this.isDisplay(field));
  }

  private describe(field: Field): Detection {
    const { capture } = this;
    const { module } = this.hints;
    const [best] = field.ranked;
    const isNamed = this.partial.some(
      ({ link, missing }) => link === best.link && missing.length === 0 && best.link.isThreeWire,
    );
    const isWiringGuessed =
      (field.isByTraffic && !isNamed) ||
      (best.backpack !== undefined && !this.given.port.RS) ||
      this.mayBeLowerHalf(best);
    const isGuess = isWiringGuessed || !module;
    const members = (interpretation: Interpretation): Interpretation[] =>
      module ? [interpretation] : membersFor(capture, interpretation);
    const [interpretation, ...relatives] = members(best);
    const [, ...alternatives] = withoutRepeats([
      interpretation,
      ...relatives,
      ...(isGuess ? rivalsOf(capture, field.ranked).map((rival) => members(rival)[0]) : []),
    ]);
    const isUnrivalled = alternatives.length === 0 || drawAlike(capture, [interpretation, ...alternatives]);
    return {
      interpretation,
      isWiringGuessed,
      isModuleGuessed: !module,
      confidence: !isGuess ? 'certain' : isUnrivalled && this.isLikely(field) ? 'likely' : 'unsure',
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
  private mayBeLowerHalf(interpretation: Interpretation): boolean {
    const top = interpretation.pins.D7?.channel;
    if (!top || top.isOfWord || this.given.pins.D7 || interpretation.pins.D3 || roleByName(top) !== 'D3') return false;
    return scoredOnExcerpt(this.capture, interpretation).score < CONVINCING;
  }

  private wholeByNames(): ScoredInterpretation[] {
    const { capture, hints } = this;
    // By its names, 4-wire SPI with no probe on RS looks like 3-wire SPI, so only the traffic can show 3-wire SPI.
    const whole = this.named.flat().filter(({ missing, link }) => missing.length === 0 && !link.isThreeWire);
    if (hints.module && whole.length === 1 && !whole[0].link.backpack && !whole[0].link.addresses)
      return [{ ...whole[0], score: Infinity, evidence: Infinity }];
    // A channel that is named as RS rules out the buses that have none, unless their traffic convinces.
    const hasNamedRs = whole.some(({ pins }) => pins.RS?.channel);
    const isSpiNamed = whole.some(({ link, pins }) => link.bus === 'serial' && pins.RS?.channel);
    const onI2c = whole.filter(({ link }) => link.bus === 'i2c');
    const interpretations = [
      ...whole.flatMap((interpretation) =>
        interpretation.link.bus === 'i2c'
          ? []
          : interpretation.link.backpack
            ? backpackInterpretations(excerptFor(capture, interpretation), interpretation, this.backpackHints)
            : scoredOnExcerpt(capture, interpretation),
      ),
      ...[...groupBy(onI2c, ({ pins }) => `${pins.SCL?.channel?.name} ${pins.SDA?.channel?.name}`).values()].flatMap(
        (alike) => i2cInterpretations(capture, alike, this.backpackHints, isSpiNamed),
      ),
    ].filter(({ pins, evidence }) => hints.module ?? (!hasNamedRs || pins.RS !== undefined || evidence >= CONVINCING));
    if (hints.module || interpretations.some(({ score }) => score >= CONVINCING)) return byScore(interpretations);
    // With a slip in the wiring no controller makes sense as it stands, so each is judged by its best rewiring.
    return byScore(
      interpretations.map((interpretation) => {
        const rewired = findRewiring(capture, interpretation)?.interpretation;
        return rewired
          ? { ...interpretation, score: rewired.score, evidence: rewired.evidence, isShaky: true }
          : interpretation;
      }),
    );
  }

  private byTraffic(partial: PartialInterpretation[], unprobed: PartialInterpretation[]): ScoredInterpretation[] {
    const { capture, given } = this;
    if (unprobed.some(({ missing }) => missing.every((role) => given.map[role] === NOT_PROBED))) return [];
    const found = withEveryChip(
      capture,
      interpretationsByTraffic(capture, partial, given, this.backpackHints),
      partial,
    );
    return unprobed.length ? withProvenLines(capture, found, unprobed) : found;
  }

  /** The bits by which an interpretation beats "this is no display". */
  private lead(interpretation: ScoredInterpretation): number {
    const { capture, given, hints } = this;
    const isBackpackAsked =
      interpretation.backpack && (hints.i2cAddress !== undefined || Object.keys(given.port).length > 0);
    const names = isBackpackAsked ? NAMES_A_DISPLAY : nameEvidence(capture.channels, interpretation, given.pins);
    return Math.max(interpretation.evidence, NONSENSE) + names + (hints.module ? MODULE_NAMED : 0);
  }

  private isDisplay({ ranked: [best], isByTraffic }: Field): boolean {
    if (!best || this.lead(best) < TO_OPEN) return false;
    // Channel names are evidence of a display, but not of a wiring that only the search found.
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

function linesOf(capture: Capture, { sampleRateHz }: Hints): { lists: EdgeList[]; resolution: number } {
  return { lists: busiestLines(capture, []), resolution: resolutionOf(capture, { sampleRateHz }).ps };
}

/** A rejection asks for a capture's buses several times. They depend on the hints only through the sample rate. */
const surveysOf = remembered((capture: Capture) =>
  rememberedBy(
    ({ sampleRateHz }: Hints) => sampleRateHz,
    (hints): Bus[] => {
      const { lists, resolution } = linesOf(capture, hints);
      return survey(capture, lists, linksOf(anyBus)[0], resolution);
    },
  ),
);

export const busesOf = (capture: Capture, hints: Hints): Bus[] => surveysOf(capture)(hints);

const isPlainlyThere = (capture: Capture, { interpretation }: Detection): boolean =>
  scoredOnExcerpt(capture, interpretation).score >= DECISIVE;

/** The first part of the capture that settles it; else whatever its opening gave. */
function attempt(capture: Capture, hints: Hints, detector = new Detector(capture, hints)): Detection | undefined {
  const first = detector.detect();
  if (first && (first.confidence !== 'unsure' || isPlainlyThere(capture, first))) return first;
  // A search is slow, so another is made only where there is a bus to search.
  for (const sample of laterStarts(capture).filter((part) => busesOf(part, hints).length > 0)) {
    const later = new Detector(sample, hints).detect();
    // Accept a later part of the capture only if it is convincing; otherwise retries raise the false-positive rate.
    // A colour display is accepted anyway, because often only its exact chip is unsure.
    if (later && (later.confidence !== 'unsure' || controllerOf(later.interpretation.module).isColour))
      return { ...later, interpretation: { sample, ...later.interpretation } };
  }
  return first;
}

/** What was found with no hints, under the hints. Nothing, if they rule it out. */
function under({ module, map = {}, i2cAddress }: Hints, capture: Capture, open: Detection): Detection | undefined {
  const { pins, port } = givenWiring(capture.channels, map);
  const found = open.interpretation;
  const isAgreed = pinEntries(pins).every(([role, pin]) =>
    found.pins[role]
      ? isSamePin(pin, found.pins[role])
      : !channelsOf(found.pins).some((channel) => pin.channel && isSameSignal(channel, pin.channel)),
  );
  const hasPort = Object.keys(port).length > 0;
  if (!isAgreed || (i2cAddress ?? found.address) !== found.address || (hasPort && !found.backpack)) return undefined;
  const ofPort =
    hasPort && resolvePins(signalsOf(excerptFor(capture, found), found).port?.capture.channels ?? [], port);
  const wired = {
    ...found,
    pins: { ...found.pins, ...pins },
    ...(ofPort && { backpack: { ...found.backpack, ...ofPort } }),
  };
  if (!module) return { ...open, interpretation: wired };
  const interpretation = movedTo(wired, module);
  const isRelated =
    interpretation &&
    (isSameKind(module, found.module) ||
      module.controller === anyBus.controller ||
      scoredOnExcerpt(capture, interpretation).score > 0);
  if (isRelated) return { ...open, interpretation, isModuleGuessed: false, alternatives: [] };
  // People call every character display an HD44780.
  return cellOf(module) && cellOf(found.module) && open.confidence === 'likely'
    ? { ...open, insteadOf: module }
    : undefined;
}

/** Without a controller, the survey's wiring is used for each role that the names and the map leave open. */
function onAnyBus(buses: Bus[], named: PartialInterpretation[], { i2cAddress }: Hints): Detection | undefined {
  const plain = named.filter(({ link }) => link.bus !== 'i2c' && !link.isThreeWire);
  const whole = plain.find(({ missing }) => missing.length === 0);
  const mayRead = ({ isReadable, kind }: Bus): boolean => isReadable || (kind === 'i2c' && i2cAddress !== undefined);
  const bus = whole ? undefined : buses.find(mayRead);
  // The survey needs whole bytes to know SPI. Names do not, but SCL and SDA with no select may as well be I²C.
  const lacksOnlyRs = ({ link, missing, pins }: PartialInterpretation): boolean =>
    link.bus === 'serial' && missing.join() === 'RS' && pins.CS?.channel !== undefined;
  const partial =
    whole ??
    named.find(({ link }) => link.bus === bus?.kind && Boolean(link.isThreeWire) === Boolean(bus.isThreeWire)) ??
    plain.find(lacksOnlyRs);
  if (!partial) return undefined;
  const taken = channelsOf(partial.pins);
  const pins: Pins = {
    // With no D/C line, every byte is listed as a command.
    ...(hasPin(partial.link, 'RS') && { RS: { tied: 0 } }),
    ...pinsWhere(bus?.pins ?? {}, (_, { channel }) => !channel || !taken.includes(channel)),
    ...partial.pins,
  };
  if (partial.missing.some((role) => !isDataRole(role) && !pins[role])) return undefined;
  const isOrderOpen = bus !== undefined && isParallel(partial.link);
  return {
    interpretation: {
      module: partial.module,
      link: partial.link,
      pins,
      address: partial.link.bus === 'i2c' ? (i2cAddress ?? bus?.address) : undefined,
    },
    isWiringGuessed: partial.missing.length > 0,
    isModuleGuessed: false,
    confidence: isOrderOpen ? 'unsure' : partial.missing.length ? 'likely' : 'certain',
    alternatives: [],
    otherAddresses: [],
  };
}

/** As `any-bus`. The file's decoder settings come first, since they name the bus that the user was looking at. */
function listing(capture: Capture, hints: Hints, buses: Bus[]): Detection | undefined {
  const wiredBy = (map: PinMap | undefined): Detection | undefined =>
    onAnyBus(buses, new Detector(capture, { ...hints, map }).partial, hints);
  const saved = Object.keys(hints.map ?? {}).length === 0 && capture.wiring && wiredBy(capture.wiring);
  return saved ? { ...saved, isFromDecoder: true } : wiredBy(hints.map);
}

const hasMadeUpPort = ({ link, backpack }: Interpretation): boolean =>
  backpack !== undefined && !link.backpack?.wirings.some((wiring) => isWiredAs(backpack, wiring));

/** Where no listed chip explains the traffic: any-bus, if the data holds a picture. */
function orUnlisted(capture: Capture, hints: Hints, listed: Detection | undefined): Detection | undefined {
  if (hints.module) return listed;
  const rival = listed?.interpretation;
  const isGenericOnI2c = rival?.link.bus === 'i2c' && Boolean(controllerOf(rival.module).standsIn);
  const mayGiveWay = !rival || isGenericOnI2c || (rival.pins.RS?.channel && !isExplained(capture, rival));
  if (!mayGiveWay) return listed;
  const { partial } = new Detector(capture, { ...hints, module: anyBus });
  const found = onAnyBus(busesOf(capture, hints), partial, hints);
  if (!found || !holdsPicture(capture, found.interpretation, rival)) return listed;
  return { ...found, isModuleGuessed: true, confidence: found.confidence === 'unsure' ? 'unsure' : 'likely' };
}

export function detect(capture: Capture, hints: Hints): Detection {
  const { module, map = {}, i2cAddress } = hints;
  // The decoder may have been set up for another device's bus.
  const saved =
    capture.wiring &&
    Object.keys(map).length === 0 &&
    module?.controller !== 'any-bus' &&
    attempt(capture, { ...hints, map: capture.wiring });
  if (saved)
    return { ...(orUnlisted(capture, { ...hints, map: capture.wiring }, saved) ?? saved), isFromDecoder: true };
  const detector = new Detector(capture, hints);
  const narrowed =
    module?.controller === 'any-bus'
      ? listing(capture, hints, busesOf(capture, hints))
      : attempt(capture, hints, detector);
  const isSettled =
    narrowed &&
    narrowed.confidence !== 'unsure' &&
    !(narrowed.isWiringGuessed && hasMadeUpPort(narrowed.interpretation));
  // Knowing more never hurts: what is found without the hints holds with them too.
  const hasHints = module !== undefined || Object.keys(map).length > 0 || i2cAddress !== undefined;
  const open = isSettled || !hasHints ? undefined : attempt(capture, {});
  const adopted = open && (!narrowed || open.confidence === 'likely') ? under(hints, capture, open) : undefined;
  const found = orUnlisted(capture, hints, adopted ?? narrowed);
  if (found) return found;
  const fitting = module && open?.confidence === 'likely' ? open.interpretation.module : undefined;
  // A module is suggested only if the capture opens as that, with the user's other options as they are.
  const likeliest =
    open && fitting && fitting.id !== module?.id && under({ ...hints, module: fitting }, capture, open)
      ? fitting
      : undefined;
  const lines = linesOf(capture, hints);
  const buses = busesOf(capture, hints);
  throw rejection(capture.channels, detector.partial, buses, {
    module,
    likeliest,
    sampling: slowSampling(lines.lists, lines.resolution),
    canBeListed: buses.length > 0 && listing(capture, { ...hints, module: anyBus }, buses) !== undefined,
  });
}
