// What else can cause a symptom: a wrong guess at the wiring, a thin margin, and what a logic analyzer cannot see.
import type { Analysis } from '../../analysis/analysis.ts';
import type { TimingRow } from '../../analysis/timing-summary.ts';
import { listed } from '../../base/text.ts';
import { formatDuration } from '../../base/units.ts';
import { roleByName } from '../../detect/names/roles.ts';
import { defineDiagnosis, type Diagnosis } from '../../findings/diagnosis.ts';
import type { Symptom } from '../../findings/fault.ts';
import { controllerOf } from '../../modules/module.ts';
import { OF_COLOUR } from '../../picture/symptoms.ts';
import { pinEntries } from '../../wiring/pins.ts';
import type { Role } from '../../wiring/roles.ts';
import { describeSymptoms, IN_THE_DATA } from './words.ts';

const OF_CROSSED_WIRES: readonly Symptom[] = ['blank', 'noise'];
const OF_LOST_BITS: readonly Symptom[] = ['noise', 'part-missing', 'shifted', 'flicker'];
/** A margin below this share of its limit can be used up by slow edges, which a logic analyzer does not show. */
const THIN_SHARE = 0.2;
const MARGINS_TOLD = 3;

export const WIRING_GUESS = defineDiagnosis({
  id: 'wiring-guess',
  title: 'Check the guessed wiring against your probes',
  symptoms: [],
  about: {
    meaning:
      'Where the channels have no names, the replay uses the wiring under which the traffic makes sense. That hides crossed wires on the board.',
    seen: 'The real display is blank or shows noise, and the replayed picture is right.',
    method: 'You name the symptom blank or noise (--symptom), and the wiring was guessed.',
    fix: 'Check which pin of the module each probe is on.',
  },
  isGuess: true,
  describe: (guessed: { channel: string; role: Role }[]) => ({
    cause: `${listed(guessed.map(({ channel, role }, index) => `${channel}${index ? '' : ' was read'} as ${role}`))}. If two wires to the module are crossed, the capture looks the same.`,
    fix: 'Check which pin of the module each probe is on. If one differs from this list, correct that wire, or the pin numbers in the firmware.',
  }),
});

export function wiringGuess({ detection, setup }: Analysis, symptoms: readonly Symptom[]): Diagnosis[] {
  if (!detection.isWiringGuessed || !symptoms.some((symptom) => OF_CROSSED_WIRES.includes(symptom))) return [];
  const { pins, link } = detection.interpretation;
  const guessed = pinEntries(pins).flatMap(([role, { channel }]) =>
    channel && !setup.map?.[role] && roleByName(channel, link.pins) !== role ? { channel: channel.name, role } : [],
  );
  return guessed.length ? [WIRING_GUESS.of(guessed)] : [];
}

export const THIN_MARGIN = defineDiagnosis({
  id: 'thin-margin',
  title: 'Some times are close to their limits',
  symptoms: [],
  about: {
    meaning: 'A time meets its limit at the probes, but slow edges or a long cable can use up a small margin.',
    seen: 'Wrong characters or pixels appear now and then.',
    method: 'You name a symptom that lost bits can cause (--symptom), and a margin is below a fifth of its limit.',
    fix: 'Halve the speed of the bus, or double the wait, and see whether the symptom goes.',
  },
  isGuess: true,
  describe: (rows: TimingRow[]) => ({
    cause: `The thinnest margins: ${rows
      .map(
        ({ symbol, limit, margin = 0 }) =>
          `${symbol} is ${formatDuration(limit + margin)} (limit ${formatDuration(limit)})`,
      )
      .join('; ')}. Slow edges, a long cable or a slow controller can use up such a margin.`,
    fix: 'Double these times, and see whether the symptom goes.',
  }),
});

export function thinMargins({ timing, waits }: Analysis, symptoms: readonly Symptom[]): Diagnosis[] {
  if (!symptoms.some((symptom) => OF_LOST_BITS.includes(symptom))) return [];
  const shareOf = ({ margin = Infinity, limit }: TimingRow): number => margin / limit;
  // A wait that is too short loses whole writes, which looks like noise.
  const thinnest = [...timing, ...(symptoms.includes('noise') ? waits : [])]
    .filter((row) => row.violations === 0 && !row.isMaximum && row.limit > 0 && shareOf(row) < THIN_SHARE)
    .sort((one, other) => shareOf(one) - shareOf(other))
    .slice(0, MARGINS_TOLD);
  return thinnest.length ? [THIN_MARGIN.of(thinnest, { step: thinnest[0].worst?.step })] : [];
}

const TIES = { RES: 'high', CS: 'at its active level', RW: 'low', RD: 'high' } as const;

function floatingPins({ bench }: Analysis): string[] {
  const { link, pins } = bench.interpretation;
  return (Object.keys(TIES) as (keyof typeof TIES)[])
    .filter((role) => link.pins.some((pin) => pin.role === role) && !pins[role]?.channel)
    .map(
      (role) =>
        `${role} has no probe. If the module has that pin, the pin must be ${TIES[role]} for a write, and must not float.`,
    );
}

const supply = ({ bench }: Analysis): string =>
  `The supply: measure it at the module’s pins while the firmware draws. The checks assume ${bench.vdd} V.`;
const JOINTS = 'The solder joints and wires between the probes and the module: probe at the module’s end.';
const RINGING =
  'Ringing on the clock or the strobe, which a logic analyzer hides: look with an oscilloscope, shorten the wires, or add 33 to 100 Ω in series.';
const CONTACT = 'The contact between the board and the panel: press gently on the frame or the flex cable.';

function unseenCauses(analysis: Analysis): string[] {
  const { benchChecks, strapChecks = [] } = controllerOf(analysis.module);
  return [...benchChecks, ...strapChecks, ...floatingPins(analysis), supply(analysis), JOINTS];
}

/** The likeliest first. */
const CHECKS: Partial<Record<Symptom, (analysis: Analysis) => string[]>> = {
  blank: unseenCauses,
  faint: (analysis) => [...controllerOf(analysis.module).benchChecks, supply(analysis)],
  noise: (analysis) => [RINGING, ...floatingPins(analysis), supply(analysis), JOINTS],
  flicker: (analysis) => [supply(analysis), ...floatingPins(analysis)],
  'part-missing': () => [CONTACT],
};

interface Checks {
  symptom: Symptom;
  reason: string;
  checks: string[];
}

export const BEYOND_THE_BUS = defineDiagnosis({
  id: 'beyond-the-bus',
  title: 'What else to check',
  symptoms: [],
  about: {
    meaning:
      'A logic analyzer does not see the supply, the contrast voltage, the backlight, or the edges at the module.',
    seen: 'The real display differs from the replayed picture.',
    method: 'You name a symptom (--symptom). The report lists what can cause it and does not show on the bus.',
    fix: 'Check each item of the list, from the first.',
  },
  isGuess: true,
  describe: ({ symptom, reason, checks }: Checks) => ({
    title: `${describeSymptoms([symptom])}: what to check`,
    cause: reason,
    fix: checks.join('\n'),
  }),
});

const UNSEEN = 'The capture cannot show these. The likeliest is first.';
const NO_COLOUR = 'The colours of a monochrome display come from its panel and its backlight, and not from the bus.';
const BACKLIGHT_COLOURS = 'If the backlight has several colours, check the wire of each.';

/** `isAdjustable` says whether the controller has a setting for the symptom. */
function checksFor(analysis: Analysis, symptom: Symptom, isAdjustable: boolean): Checks {
  const { name, standsIn, isColour, symptomChecks } = controllerOf(analysis.module);
  if (OF_COLOUR.includes(symptom) && !isColour && standsIn !== 'list')
    return { symptom, reason: NO_COLOUR, checks: [BACKLIGHT_COLOURS] };
  const [ofChip, general] = [symptomChecks?.[symptom], CHECKS[symptom]?.(analysis) ?? []];
  const inTheData = !isAdjustable && IN_THE_DATA[symptom];
  // A dim backlight or a low supply is likelier than anything that is special to the chip.
  const checks =
    symptom === 'faint'
      ? [...general, ...(ofChip ?? [])]
      : [...(ofChip ?? (inTheData ? [`${inTheData}.`] : [])), ...general];
  const lack = standsIn
    ? 'The replay has no model of this controller’s settings.'
    : `The ${name} has no setting for this.`;
  return {
    symptom,
    reason: inTheData
      ? `${lack} If the replayed picture has the same fault, the firmware itself draws it that way.`
      : UNSEEN,
    checks,
  };
}

/** `adjustable` are the symptoms that the controller has a setting for. */
export function otherChecks(
  analysis: Analysis,
  symptoms: readonly Symptom[],
  adjustable: readonly Symptom[],
): Diagnosis[] {
  const told = new Set<string>();
  return symptoms.flatMap((symptom) => {
    const all = checksFor(analysis, symptom, adjustable.includes(symptom));
    const checks = all.checks.filter((check) => !told.has(check) && told.add(check));
    return checks.length ? BEYOND_THE_BUS.of({ ...all, checks }) : [];
  });
}
