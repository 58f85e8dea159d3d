import { hex } from '../../../base/text.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { fields } from '../../../findings/fields.ts';
import { measured, required, type Rule } from '../../../findings/rule.ts';
import {
  forEachDetail,
  GARBLING_CAUSES,
  neverReady,
  noReset,
  readbackMismatch,
  safeWait,
  undefinedCommand,
} from '../../kit/common.ts';
import { commandName, describeAddress } from './ops.ts';
import { CODE, dutyFor, dutyLines, FACT, POWER_HOLD } from './state.ts';

const cite = (section: string): string => `EG7504C-RS §${section}`;
const DAMAGE = 'The glass is driven while its supply is not steady; the sheet warns that this soon spoils it.';
export const ADDRESS = fields({ address: 10, isColumn: 1 });
export const DUTY = fields({ sent: 8, lines: 10 });
/** The detail of `stray-data` for a read, and of `power-off-order` for a supply that falls just after RESET. */
export const STRAY_READ = 1;
export const AFTER_RESET = 1;

export const RULES = {
  undefinedCommand: undefinedCommand(cite('4.1')),
  wakeWait: {
    id: 'wake-wait',
    severity: 'error',
    title: 'Display on too soon after waking',
    needs: { ...EVERY_COMMAND, facts: FACT.waking },
    section: cite('4.4'),
    effect: DAMAGE,
    what: (worst) =>
      worst.detail === CODE.SLPOFF
        ? 'Sleep Off came while the display was already on; it must stay off for 40 ms after waking.'
        : `Display On came ${measured(worst)} after Sleep Off; ${required(worst)} is due.`,
    fix: (_, wording) =>
      forEachDetail(wording, (worst) =>
        worst.detail === CODE.SLPOFF
          ? `Send Display Off (0xAE), then Sleep Off (0x94), wait ${safeWait(worst, wording)}, then send Display On (0xAF).`
          : `Wait ${safeWait(worst, wording)} between Sleep Off and Display On.`,
      ),
  },
  sleepOrder: {
    id: 'sleep-order',
    severity: 'error',
    title: 'Sleep while the display is on',
    needs: { ...EVERY_COMMAND, facts: FACT.displayOff },
    section: cite('4.2.2'),
    effect: DAMAGE,
    what: () => 'Sleep On came with no Display Off before it.',
    fix: () => 'Send Display Off (0xAE) before Sleep On (0x95).',
  },
  powerOffOrder: {
    id: 'power-off-order',
    severity: 'error',
    title: 'Supply removed while awake',
    needs: { ...EVERY_COMMAND, facts: FACT.asleep },
    section: cite('4.4, 8.3'),
    effect: DAMAGE,
    what: ({ detail }) =>
      `VDD fell with no Sleep On before it.${detail === AFTER_RESET ? ' RESET fell first, but too late for the drive supply to discharge.' : ''}`,
    fix: (worst, wording) =>
      `Send Display Off (0xAE), then Sleep On (0x95), and keep the supply for ${safeWait({ ...worst, limit: POWER_HOLD }, wording)} after that.`,
  },
  powerOffWait: {
    id: 'power-off-wait',
    severity: 'error',
    title: 'Supply removed too soon',
    // A command that the analyzer missed in between would not lengthen the wait.
    needs: { lines: EVERY_COMMAND.lines },
    section: cite('4.2.2, 4.4'),
    effect: 'The drive supply is left charged, and puts a steady voltage on the glass.',
    what: (worst) =>
      `VDD fell ${measured(worst)} after ${commandName(worst.detail)}; it must hold for ${required(worst)}.`,
    fix: (_, wording) =>
      forEachDetail(
        wording,
        (worst) => `Keep the supply for ${safeWait(worst, wording)} after ${commandName(worst.detail)}.`,
      ),
  },
  addressRange: {
    id: 'address-range',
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
    id: 'stray-data',
    weight: 'spoils',
    shows: 'Part of the picture is lost',
    severity: 'warning',
    title: 'Data that no command asked for',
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
  missingData: {
    id: 'incomplete-command',
    severity: 'warning',
    title: 'Command cut short of its data',
    needs: EVERY_COMMAND,
    section: cite('4.2'),
    effect: 'The setting does not change; half a column address does not reach the counter.',
    causes: GARBLING_CAUSES,
    what: ({ detail }) =>
      `${commandName(detail)} (${hex(detail)}) was followed by another command before all its data.`,
    fix: () => 'Send the data bytes with A0 high: two for a column address, and one for the others.',
  },
  duty: {
    id: 'module-setting',
    severity: 'warning',
    title: 'Duty that does not suit the glass',
    needs: EVERY_COMMAND,
    section: cite('1.1, 4.2.9'),
    effect: 'The contrast is poor, or rows are missing. The replay draws every row regardless.',
    what: (worst, { when }) =>
      `At ${when(worst.step)} the duty was 1/${dutyLines(DUTY.of(worst).sent)}; the glass has ${DUTY.of(worst).lines} lines.`,
    fix: (worst) =>
      `Send Duty Set (0xA8) with ${hex(dutyFor(DUTY.of(worst).lines))} after the reset, and never with another value.`,
  },
  rewriteInFrame: {
    id: 'rewrite-in-frame',
    severity: 'warning',
    title: 'One address rewritten repeatedly within a frame',
    needs: EVERY_COMMAND,
    section: cite('4.4.1'),
    effect: 'Those dots may flicker.',
    what: ({ detail }) => `With the display on, ${describeAddress(detail)} was written three times within 1/60 s.`,
    fix: () => 'Compose the picture in the host, and write each byte once in a frame.',
  },
  notReady: {
    id: 'not-ready',
    severity: 'warning',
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
