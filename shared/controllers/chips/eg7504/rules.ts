import { counted, hex } from '../../../base/text.ts';
import { fields } from '../../../findings/fields.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { defineRule, type Rule } from '../../../findings/rule.ts';
import { forEachDetail, neverReady, noReset, readbackMismatch, undefinedCommand } from '../../kit/common.ts';
import { ADDRESS_RANGE, MODULE_SETTING, NOT_READY, STRAY_DATA } from '../../kit/faults.ts';
import { commandName, describeAddress } from './ops.ts';
import { POWER_OFF_ORDER, POWER_OFF_WAIT, SLEEP_ORDER, WAKE_WAIT } from './power-rules.ts';
import { cite, dutyFor, dutyLines, PARAMETERS } from './state.ts';

export const ADDRESS = fields({ address: 10, isColumn: 1 });
export const DUTY = fields({ sent: 8, lines: 10 });
/** The detail of `STRAY_DATA` for a read. */
export const STRAY_READ = 1;

export const INCOMPLETE_COMMAND = defineRule({
  id: 'incomplete-command',
  severity: 'warning',
  title: 'A command is cut short by the next command',
  symptoms: ['shifted', 'faint'],
  about: {
    meaning: 'An EG7504C command got fewer parameters than it takes, so its setting does not change.',
    seen: 'The picture is in the wrong place, or a setting such as the contrast is lost.',
    method: 'Another command comes before the last parameter.',
    fix: 'Send the parameters with A0 high: two for Column Address (0x15), and one for each other command that takes a parameter.',
  },
  needs: EVERY_COMMAND,
  section: cite('4.2'),
  effect: 'The setting or the address does not change.',
  what: ({ detail }) =>
    `${commandName(detail)} (${hex(detail)}) takes ${counted(PARAMETERS[detail], 'parameter')}, but the next command came first.`,
  fix: () => 'Send each parameter straight after its command, with A0 high.',
});

export const REWRITE_IN_FRAME = defineRule({
  id: 'rewrite-in-frame',
  severity: 'warning',
  title: 'One address rewritten repeatedly within a frame',
  symptoms: ['flicker'],
  about: {
    meaning: 'The EG7504C’s datasheet warns against writing one address repeatedly within a frame.',
    seen: 'The pixels at that address may flicker.',
    method: 'With the display on, one address is written three times within 1/60 s.',
    fix: 'Compose the picture in the host’s memory, and write each byte once per frame.',
  },
  needs: EVERY_COMMAND,
  section: cite('4.4.1'),
  effect: 'The pixels at that address may flicker.',
  what: ({ detail }) => `With the display on, ${describeAddress(detail)} was written three times within 1/60 s.`,
  fix: () => 'Compose the picture in the host’s memory, and write each byte once per frame.',
});

export const RULES = {
  undefinedCommand: undefinedCommand(cite('4.1')),
  wakeWait: WAKE_WAIT,
  sleepOrder: SLEEP_ORDER,
  powerOffOrder: POWER_OFF_ORDER,
  powerOffWait: POWER_OFF_WAIT,
  addressRange: {
    ...ADDRESS_RANGE,
    weight: 'spoils',
    shows: 'Part of the picture is lost',
    severity: 'error',
    title: 'Page or column address out of range',
    needs: EVERY_COMMAND,
    section: cite('4.2.3, 4.2.5'),
    effect: 'The data is lost.',
    corrupts: true,
    what: (worst) => {
      const { address, isColumn } = ADDRESS.of(worst);
      return isColumn
        ? `Column Address (0x15) selected column ${address}, which sets bit CA9. The datasheet requires CA9 to be 0.`
        : `Page Address (0x75) selected page ${address}, which does not exist.`;
    },
    fix: () =>
      'Use only pages 0-29 and columns 0-319. Send a column as two parameters: the lower 5 bits, then the upper 5 bits.',
  },
  strayData: {
    ...STRAY_DATA,
    weight: 'spoils',
    shows: 'Part of the picture is lost',
    needs: EVERY_COMMAND,
    section: cite('4.2.15, 4.2.18'),
    effect: 'A stray write is lost, and a stray read returns no valid data.',
    what: (_, wording) =>
      forEachDetail(wording, ({ step, detail }) =>
        detail === STRAY_READ
          ? `The data read at ${wording.when(step)} did not follow Volume Register Read (0xB6), the only command that returns data.`
          : `The data write at ${wording.when(step)} came while no command was waiting for data. Any other command cancels Display Data Write, even Return (0xBE) and NOP.`,
      ),
    fix: (_, wording) =>
      forEachDetail(wording, ({ detail }) =>
        detail === STRAY_READ
          ? 'Remove the read. This controller’s RAM cannot be read, so keep a copy of the picture in the host. To read the status, set A0 low.'
          : 'After any other command, send Display Data Write (0x5C) again before the data.',
      ),
  },
  missingData: INCOMPLETE_COMMAND,
  duty: {
    ...MODULE_SETTING,
    title: 'Duty does not match the panel',
    needs: EVERY_COMMAND,
    section: cite('1.1, 4.2.9'),
    effect: 'The contrast is poor, or rows are missing. The replay does not show this effect.',
    what: (worst, { when }) =>
      `At ${when(worst.step)} the duty was 1/${dutyLines(DUTY.of(worst).sent)}. The panel has ${DUTY.of(worst).lines} lines, so it needs 1/${dutyLines(dutyFor(DUTY.of(worst).lines))}.`,
    fix: (worst) =>
      `Send Duty Set (0xA8) with ${hex(dutyFor(DUTY.of(worst).lines))} after the reset, and never with another value.`,
  },
  rewriteInFrame: REWRITE_IN_FRAME,
  notReady: {
    ...NOT_READY,
    title: 'Transfer although the status said busy',
    needs: EVERY_COMMAND,
    section: cite('4.2.19'),
    effect: 'A busy controller accepts only status reads, so the transfer may be lost.',
    corrupts: true,
    what: () => 'The last status read before a transfer had ST7 (bit 7) at 0.',
    fix: () => 'Read the status again until bit 7 is 1. On this controller, 1 means ready and 0 means busy.',
  },
  neverReady: neverReady(cite('4.2.19'), () => 'The host polls the status, and ST7 (bit 7) stays 0, which means busy.'),
  noReset: noReset(cite('4.4')),
  readback: readbackMismatch(cite('4.2.15, 4.2.19')),
} satisfies Record<string, Rule>;
