// The rules that `power-sequence.ts` checks.
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { defineRule, measured, required } from '../../../findings/rule.ts';
import { forEachDetail, safeWait } from '../../kit/common.ts';
import { cite, CODE, FACT, POWER_HOLD } from './state.ts';

const DAMAGE =
  'The panel is driven while its drive voltage is unstable. The datasheet warns that this soon damages the panel.';
const sleepCommand = (code: number): string => (code === CODE.SLPON ? 'Sleep On (0x95)' : 'Sleep Off (0x94)');
/** The detail of `POWER_OFF_ORDER` for a supply that falls just after RESET. */
export const AFTER_RESET = 1;

export const WAKE_WAIT = defineRule({
  id: 'wake-wait',
  severity: 'error',
  title: 'Display on too soon after waking',
  symptoms: ['faint', 'flicker'],
  about: {
    meaning:
      'The EG7504C’s drive voltage needs 40 ms to settle after Sleep Off. The display must stay off for that time.',
    seen: 'The picture can be faint or flicker until the voltage has settled. The datasheet warns that the panel degrades.',
    method:
      'The time from Sleep Off (0x94) to Display On (0xAF) is measured. Sleep Off with the display already on counts too.',
    fix: 'Send Sleep Off (0x94) with the display off, wait 40 ms, then send Display On (0xAF).',
  },
  wait: {
    name: 'Settling time of the drive voltage',
    after: () => 'Sleep Off',
    until: 'Display On',
    startOf: () => CODE.SLPOFF,
  },
  needs: { ...EVERY_COMMAND, facts: FACT.waking },
  section: cite('4.4'),
  effect: DAMAGE,
  what: (worst) =>
    worst.detail === CODE.SLPOFF
      ? 'Sleep Off (0x94) came while the display was already on. The display must be off for the first 40 ms after waking.'
      : `Display On (0xAF) came ${measured(worst)} after Sleep Off (0x94). The datasheet requires ${required(worst)}.`,
  fix: (_, wording) =>
    forEachDetail(wording, (worst) =>
      worst.detail === CODE.SLPOFF
        ? `Send Display Off (0xAE), then Sleep Off (0x94), wait ${safeWait(worst, wording)}, then send Display On (0xAF).`
        : `Wait ${safeWait(worst, wording)} between Sleep Off and Display On.`,
    ),
});

export const SLEEP_ORDER = defineRule({
  id: 'sleep-order',
  severity: 'error',
  title: 'Sleep while the display is on',
  symptoms: [],
  about: {
    meaning: 'The EG7504C’s display must be off before Sleep On stops the drive voltage.',
    seen: 'Nothing at first. The datasheet warns that the panel degrades.',
    method: 'Sleep On (0x95) comes while the display is on.',
    fix: 'Send Display Off (0xAE) before Sleep On (0x95).',
  },
  needs: { ...EVERY_COMMAND, facts: FACT.displayOff },
  section: cite('4.2.2'),
  effect: DAMAGE,
  what: () => 'The controller was put to sleep without switching the display off first.',
  fix: () =>
    'Send Display Off (0xAE) before Sleep On (0x95). After the next Sleep Off, wait 40 ms and switch the display on again.',
});

export const POWER_OFF_ORDER = defineRule({
  id: 'power-off-order',
  severity: 'error',
  title: 'Supply removed while the controller is awake',
  symptoms: [],
  about: {
    meaning: 'The EG7504C must be asleep before its supply is removed, so that the drive voltage can discharge.',
    seen: 'Nothing at first. The datasheet warns that the panel degrades.',
    method:
      'VDD falls while the controller is awake, or within 10 ms of a reset that ended the awake state. This needs a probe on VDD.',
    fix: 'Send Display Off (0xAE) and Sleep On (0x95), then keep the supply on for 10 ms.',
  },
  needs: { ...EVERY_COMMAND, facts: FACT.asleep },
  section: cite('4.4, 8.3'),
  effect: DAMAGE,
  what: ({ detail }) =>
    `VDD fell, and no Sleep On command came first.${detail === AFTER_RESET ? ' RESET went low less than 10 ms before VDD fell, which is too late for the drive voltage to discharge.' : ''}`,
  fix: (worst, wording) =>
    `Send Display Off (0xAE), then Sleep On (0x95), and keep the supply on for ${safeWait({ ...worst, limit: POWER_HOLD }, wording)} after Sleep On.`,
});

export const POWER_OFF_WAIT = defineRule({
  id: 'power-off-wait',
  severity: 'error',
  title: 'Supply removed too soon',
  symptoms: [],
  about: {
    meaning: 'The EG7504C needs its supply for 10 ms after Sleep On, and for 40 ms after Sleep Off.',
    seen: 'Nothing at first. The charge that remains puts a DC voltage on the panel, which can damage it.',
    method: 'The time from each of the two commands to the fall of VDD is measured. This needs a probe on VDD.',
    fix: 'Keep the supply on for 10 ms after Sleep On (0x95), and for 40 ms after Sleep Off (0x94).',
  },
  wait: {
    name: 'Hold time of the supply',
    after: ({ detail }) => (detail === CODE.SLPON ? 'Sleep On' : 'Sleep Off'),
    until: 'the fall of VDD',
  },
  // A command that the analyzer missed in between would not lengthen the wait.
  needs: { lines: EVERY_COMMAND.lines },
  section: cite('4.2.2, 4.4'),
  effect: 'The drive circuit stays charged and puts a DC voltage on the panel, which can damage the panel.',
  what: (worst) =>
    `VDD fell ${measured(worst)} after ${sleepCommand(worst.detail)}. The datasheet requires ${required(worst)}.`,
  fix: (_, wording) =>
    forEachDetail(
      wording,
      (worst) => `Keep the supply on for ${safeWait(worst, wording)} after ${sleepCommand(worst.detail)}.`,
    ),
});
