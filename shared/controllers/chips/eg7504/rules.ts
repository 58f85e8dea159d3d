import { hex } from '../../../base/text.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { fields } from '../../../findings/fields.ts';
import { defineRule, type Rule } from '../../../findings/rule.ts';
import {
  forEachDetail,
  GARBLING_CAUSES,
  neverReady,
  noReset,
  readbackMismatch,
  undefinedCommand,
} from '../../kit/common.ts';
import { ADDRESS_RANGE, MODULE_SETTING, NOT_READY, STRAY_DATA } from '../../kit/faults.ts';
import { commandName, describeAddress } from './ops.ts';
import { POWER_OFF_ORDER, POWER_OFF_WAIT, SLEEP_ORDER, WAKE_WAIT } from './power-rules.ts';
import { cite, dutyFor, dutyLines } from './state.ts';

export const ADDRESS = fields({ address: 10, isColumn: 1 });
export const DUTY = fields({ sent: 8, lines: 10 });
/** The detail of `STRAY_DATA` for a read. */
export const STRAY_READ = 1;

export const INCOMPLETE_COMMAND = defineRule({
  id: 'incomplete-command',
  severity: 'warning',
  title: 'Command cut short of its data',
  symptoms: ['shifted', 'faint'],
  about: {
    meaning: 'An EG7504C command got fewer parameters than it takes, so its setting does not change.',
    seen: 'The picture is in the wrong place, or a setting such as the contrast is lost.',
    method: 'Another command comes before the last parameter.',
    fix: 'Send the parameters with A0 high: two for Column Address (0x15), and one for each other command that takes a parameter.',
  },
  needs: EVERY_COMMAND,
  section: cite('4.2'),
  effect: 'The setting does not change; half a column address does not reach the counter.',
  causes: GARBLING_CAUSES,
  what: ({ detail }) => `${commandName(detail)} (${hex(detail)}) was followed by another command before all its data.`,
  fix: () => 'Send the data bytes with A0 high: two for a column address, and one for the others.',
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
  effect: 'Those dots may flicker.',
  what: ({ detail }) => `With the display on, ${describeAddress(detail)} was written three times within 1/60 s.`,
  fix: () => 'Compose the picture in the host, and write each byte once in a frame.',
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
    title: 'Address that the module does not have',
    needs: EVERY_COMMAND,
    section: cite('4.2.3, 4.2.5'),
    effect: 'The data is lost.',
    causes: GARBLING_CAUSES,
    corrupts: true,
    what: (worst) => {
      const { address, isColumn } = ADDRESS.of(worst);
      return isColumn
        ? `Column ${address} has CA9 set, and the sheet says to keep it 0.`
        : `Page ${address} was set; the pages are 0 to 29.`;
    },
    fix: () => 'Keep to pages 0-29 and columns 0-319; send a column as its lower 5 bits, then its upper 5.',
  },
  strayData: {
    ...STRAY_DATA,
    weight: 'spoils',
    shows: 'Part of the picture is lost',
    needs: EVERY_COMMAND,
    section: cite('4.2.15, 4.2.18'),
    effect: 'A stray write is lost, and a stray read returns no valid data.',
    causes: GARBLING_CAUSES,
    what: (_, wording) =>
      forEachDetail(wording, ({ step, detail }) =>
        detail === STRAY_READ
          ? `The data read at ${wording.when(step)} did not follow Volume Register Read, the only command that gives data.`
          : `The data write at ${wording.when(step)} followed no command that takes it. Any command, Return and NOP too, ends Display Data Write.`,
      ),
    fix: (_, wording) =>
      forEachDetail(wording, ({ detail }) =>
        detail === STRAY_READ
          ? 'Remove the read: this controller’s RAM cannot be read, so keep a copy of the picture in the host. The status is read with A0 low.'
          : 'Send Display Data Write (0x5C) again after every other command.',
      ),
  },
  missingData: INCOMPLETE_COMMAND,
  duty: {
    ...MODULE_SETTING,
    title: 'Duty that does not suit the glass',
    needs: EVERY_COMMAND,
    section: cite('1.1, 4.2.9'),
    effect: 'The contrast is poor, or rows are missing. The replay draws every row regardless.',
    what: (worst, { when }) =>
      `At ${when(worst.step)} the duty was 1/${dutyLines(DUTY.of(worst).sent)}; the glass has ${DUTY.of(worst).lines} lines.`,
    fix: (worst) =>
      `Send Duty Set (0xA8) with ${hex(dutyFor(DUTY.of(worst).lines))} after the reset, and never with another value.`,
  },
  rewriteInFrame: REWRITE_IN_FRAME,
  notReady: {
    ...NOT_READY,
    title: 'Transfer although the status said busy',
    needs: EVERY_COMMAND,
    section: cite('4.2.19'),
    effect: 'While it is busy the controller takes nothing but a status read, so the transfer may be lost.',
    corrupts: true,
    what: () => 'The last status before a transfer had ST7 at 0, which means busy.',
    fix: () => 'Read the status again until bit 7 is 1: on this controller 1 means ready.',
  },
  neverReady: neverReady(cite('4.2.19'), () => 'The host polls the status, and ST7 stays 0, which means busy.'),
  noReset: noReset(cite('4.4')),
  readback: readbackMismatch(cite('4.2.15, 4.2.19')),
} satisfies Record<string, Rule>;
