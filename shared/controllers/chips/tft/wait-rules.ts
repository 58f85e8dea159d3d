// The rules on the waits after a reset and around sleep. `waits.ts` measures them.
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { defineRule, measured, type Occurrence, required, type Rule } from '../../../findings/rule.ts';
import { forEachDetail, safeWait } from '../../kit/common.ts';
import { RESET_WAIT } from '../../kit/faults.ts';
import { type Chip, cite } from './chips.ts';
import { CODE, FACT, needing } from './state.ts';

export const SLEEP_WAIT = defineRule({
  id: 'sleep-wait',
  title: 'Command too soon after Sleep In or Sleep Out',
  symptoms: ['blank'],
  about: {
    meaning:
      'After Sleep In (0x10) or Sleep Out (0x11), a TFT controller needs time before the next command: 120 ms on the ST7735S, and 5 ms on the ST7789 and ILI9341.',
    seen: 'On some start-ups the display stays blank, or one setting is lost.',
    method: 'The time from each command that changes the sleep state to the next command is measured.',
    fix: 'Wait 120 ms after Sleep In and after Sleep Out.',
  },
  severity: 'error',
  needs: needing(FACT.sleepChange),
  corrupts: true,
  effect: 'The controller’s internal supplies and clocks have not settled, so the command may be lost.',
});

export const SLEEP_EARLY = defineRule({
  id: 'sleep-early',
  title: 'Sleep Out or Sleep In sent too early',
  symptoms: ['blank'],
  about: {
    meaning:
      'A TFT controller needs 120 ms between a reset and Sleep Out (0x11). The ST7789 and ILI9341 also need 120 ms between Sleep Out and Sleep In (0x10), and the ILI9341 in the other order too.',
    seen: 'Usually nothing. A few displays stay blank.',
    method:
      'The time from a reset, or from a change of the sleep state, to the next Sleep Out or Sleep In is measured.',
    fix: 'Wait 120 ms before Sleep Out or Sleep In.',
  },
  severity: 'warning',
  needs: EVERY_COMMAND,
  effect: 'The datasheet’s tables allow this in some states, but its notes forbid it. A few displays stay blank.',
});

/** What starts a wait, by the `detail` of its occurrence. */
const STARTS: Record<number, string> = {
  0: 'RES goes high',
  [CODE.SWRESET]: 'Software Reset (0x01)',
  [CODE.SLPIN]: 'Sleep In (0x10)',
  [CODE.SLPOUT]: 'Sleep Out (0x11)',
};

const START_NAMES: Record<number, string> = {
  0: 'reset',
  [CODE.SWRESET]: 'Software Reset',
  [CODE.SLPIN]: 'Sleep In',
  [CODE.SLPOUT]: 'Sleep Out',
};
const after = ({ detail }: Occurrence): string => START_NAMES[detail];

/** Only Sleep In has to wait after Sleep Out. Every other long wait comes before Sleep Out. */
const sleepCommandOf = ({ detail }: Occurrence): string => STARTS[detail === CODE.SLPOUT ? CODE.SLPIN : CODE.SLPOUT];

const tooSoon = (early: Rule['what'], next: Rule['what']): Pick<Rule, 'what' | 'fix'> => ({
  what: (_, wording) =>
    forEachDetail(
      wording,
      (worst) =>
        `${early(worst, wording)} comes ${measured(worst)} after ${STARTS[worst.detail]}. The datasheet requires ${required(worst)}.`,
    ),
  fix: (_, wording) =>
    forEachDetail(
      wording,
      (worst) => `Wait ${safeWait(worst, wording)} after ${STARTS[worst.detail]}, before ${next(worst, wording)}.`,
    ),
});

const BEFORE_ANY_COMMAND = tooSoon(
  ({ step }, { command }) => `“${command(step)}”`,
  () => 'the next command',
);

export function waitRules(chip: Chip) {
  return {
    resetWait: {
      ...RESET_WAIT,
      wait: { name: 'Reset time', after, until: 'the next command' },
      needs: EVERY_COMMAND,
      section: cite(chip, 'reset'),
      effect:
        'The controller is still loading its defaults, and may lose the command. The display may then stay blank, or return a wrong ID.',
      corrupts: true,
      ...BEFORE_ANY_COMMAND,
    },
    sleepWait: {
      ...SLEEP_WAIT,
      wait: { name: 'Settling time', after, until: 'the next command' },
      section: cite(chip, 'sleep'),
      ...BEFORE_ANY_COMMAND,
    },
    sleepEarly: {
      ...SLEEP_EARLY,
      wait: { name: 'Wait before the sleep state changes', after, until: 'Sleep Out or Sleep In' },
      section: cite(chip, 'reset'),
      ...tooSoon(sleepCommandOf, sleepCommandOf),
    },
  } satisfies Record<string, Rule>;
}
