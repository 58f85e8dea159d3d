// What the writes to a backpack's port say about the board: its pin map, and its backlight.
import { backlightOf } from '../../analysis/backlight.ts';
import type { Bench } from '../../analysis/bench.ts';
import { BACKPACK_WIRING } from '../../controllers/kit/faults.ts';
import { caseOf, defineDiagnosis, type Diagnosis } from '../../findings/diagnosis.ts';
import { formatPinMap, isWiredAs, type PinMap, toPinMap } from '../../wiring/pins.ts';

const UNUSUAL_PIN_MAP = caseOf(BACKPACK_WIRING, {
  isGuess: true,
  isMistake: true,
  step: 0,
  describe: ({ used, common }: Record<'used' | 'common', PinMap>) => ({
    title: 'The driver uses an unusual pin map for the backpack',
    shows: 'On most backpacks no text would show',
    cause: `The driver uses the pin map ${formatPinMap(used)}, and the replay assumes that your board matches. Most boards are wired as ${formatPinMap(common)}.`,
    fix: 'If the display stays empty, give the driver the common pin map. If your board matches the driver, enter that pin map in the wiring (--map).',
  }),
});

/** The bus shows only the driver's pin map, never the board's. */
export function unusualPort({ interpretation: { link, backpack } }: Bench): Diagnosis[] {
  const [common] = link.backpack?.wirings ?? [];
  if (!common || !backpack || link.bus !== 'i2c' || isWiredAs(backpack, common)) return [];
  return [UNUSUAL_PIN_MAP.of({ used: toPinMap(backpack), common })];
}

export const BACKLIGHT_OFF = defineDiagnosis({
  id: 'backlight-off',
  title: 'The backlight is never switched on',
  symptoms: ['blank', 'faint'],
  about: {
    meaning: 'One pin of a backpack’s port switches the backlight, and the firmware never sets that pin high.',
    seen: 'The text is hard to see. A blue display looks blank.',
    method: 'The backlight pin is low in every write to the backpack.',
    fix: 'Keep the backlight pin high in every write. In most drivers, call backlight().',
  },
  isGuess: true,
  describe: ({ pin }: { pin: string }) => ({
    shows: 'The display is dim, and a blue display looks blank',
    cause: `The backpack’s ${pin} is low in every write. On most boards, ${pin} switches the backlight.`,
    fix: `Keep ${pin} high in every write. In most drivers, call backlight().`,
  }),
});

export function darkBacklight(bench: Bench): Diagnosis[] {
  const light = backlightOf(bench);
  return !light || light.wasOn ? [] : [BACKLIGHT_OFF.of(light)];
}
