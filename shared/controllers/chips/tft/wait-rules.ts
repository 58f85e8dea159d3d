// The rules on the waits after a reset and around sleep. `waits.ts` measures them.
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { defineRule, measured, type Occurrence, required, type Rule } from '../../../findings/rule.ts';
import { forEachDetail, safeWait } from '../../kit/common.ts';
import { RESET_WAIT } from '../../kit/faults.ts';
import { type Chip, cite } from './chips.ts';
import { FACT, needing } from './state.ts';
import { tableOf } from './table.ts';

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
  effect: 'The supplies and clocks have not settled, so the command may be lost.',
});

export const SLEEP_EARLY = defineRule({
  id: 'sleep-early',
  title: 'Sleep Out or Sleep In comes early',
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
  effect:
    'The sheet’s tables allow it in some states and its notes forbid it. Popular drivers do this, and mostly work.',
});

export function waitRules(chip: Chip) {
  const after = ({ detail }: Occurrence): string => (detail ? `${tableOf(chip).of(detail)?.name}` : 'RES rises');
  const tooSoon = (whose: string): Pick<Rule, 'what' | 'fix'> => ({
    what: (_, wording) =>
      forEachDetail(
        wording,
        (worst) =>
          `${wording.command(worst.step).split(':')[0]} came ${measured(worst)} after ${after(worst).replace('rises', 'rose')}; ${required(worst)} is due.`,
      ),
    fix: (_, wording) =>
      forEachDetail(wording, (worst) => `Wait ${safeWait(worst, wording)} after ${after(worst)}, before ${whose}.`),
  });
  return {
    resetWait: {
      ...RESET_WAIT,
      needs: EVERY_COMMAND,
      section: cite(chip, 'reset'),
      effect:
        'The controller is still loading its defaults, and may lose the command: a display that is dead after power-on, or gives a wrong ID.',
      corrupts: true,
      ...tooSoon('any command'),
    },
    sleepWait: { ...SLEEP_WAIT, section: cite(chip, 'sleep'), ...tooSoon('any command') },
    sleepEarly: { ...SLEEP_EARLY, section: cite(chip, 'reset'), ...tooSoon('changing the sleep state') },
  } satisfies Record<string, Rule>;
}
