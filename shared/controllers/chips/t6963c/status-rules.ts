// The rules that `status.ts` checks.
import { hex } from '../../../base/text.ts';
import { fields } from '../../../findings/fields.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { defineRule, measured, required, type Rule } from '../../../findings/rule.ts';
import { LINE } from '../../../wiring/roles.ts';
import { neverReady, safeWait } from '../../kit/common.ts';
import { NOT_READY } from '../../kit/faults.ts';
import { cite, FACT, STA } from './state.ts';

const POLL =
  'Before each transfer, read the status until STA0 and STA1 are 1. In auto mode, wait for STA3 before a write and for STA2 before a read.';
const bitsName = (bits: number): string =>
  ({ [STA.AUTO_WRITE]: 'STA3', [STA.AUTO_READ]: 'STA2' })[bits] ?? 'STA0 and STA1';

/** These rules need to know only which transfers are reads, and not what the data lines carry. */
const EVERY_READ = { lines: LINE.RD, everyPulse: true };

/** A status byte, and the bits of it that mean ready. */
export const STATUS = fields({ status: 8, needed: 8 });

export const NO_STATUS_CHECK = defineRule({
  id: 'no-status-check',
  severity: 'warning',
  title: 'Transfer with no status check',
  symptoms: ['part-missing', 'noise'],
  about: {
    meaning:
      'The T6963C’s datasheet requires a status read before every transfer. Popular drivers wait instead, and work.',
    seen: 'Usually nothing. A host that is too fast loses bytes.',
    method: 'Two transfers have no status read between them. This needs a probe on RD.',
    fix: 'Poll the status before each transfer. If the driver waits on purpose, ignore this rule.',
  },
  needs: EVERY_READ,
  section: cite('Status Read'),
  effect: 'This works if the host is slow enough. A byte that arrives while the controller is busy is lost.',
  what: ({ detail }) =>
    `A ${detail ? 'data read' : 'write'} came straight after another transfer. The datasheet requires a status read between the two.`,
  fix: () => POLL,
});

export const COMMAND_WAIT = defineRule({
  id: 'command-wait',
  severity: 'warning',
  title: 'Transfer too soon after a command',
  symptoms: ['part-missing', 'noise'],
  about: {
    meaning: 'A host that does not poll the T6963C’s status must give each command time to finish.',
    seen: 'Commands, characters or pixels go missing.',
    method:
      'With no status read, the wait after a command or an auto transfer is compared with 32 clocks, about 8 µs. That time is inferred: the datasheet gives none.',
    fix: 'Poll the status, or wait at least 8 µs after each command and each byte of an auto transfer.',
  },
  wait: { name: 'Execution time, with no status read', isInferred: true, after: () => 'a command or an auto transfer' },
  needs: EVERY_READ,
  section: cite('Status Read, note 4; the time is inferred, as the datasheet gives none'),
  effect: 'The byte may be lost, or may overwrite the parameters of the command that is still running.',
  corrupts: true,
  what: (worst) =>
    `A transfer came ${measured(worst)} after a command, with no status read. Commands take up to about ${required(worst)}.`,
  fix: (worst, wording) =>
    `Poll the status, or wait ${safeWait(worst, wording)} after each command and each byte of an auto transfer.`,
});

export const STATUS_WRONG_BITS = defineRule({
  id: 'status-wrong-bits',
  weight: 'spoils',
  shows: 'The firmware hangs, waiting for the display',
  severity: 'warning',
  title: 'Polling loop waits for the wrong status bits',
  symptoms: ['blank', 'part-missing'],
  traits: ['misplaces-data'],
  about: {
    meaning:
      'The T6963C signals ready with STA0 and STA1, but with STA3 in auto write mode and STA2 in auto read mode. The firmware waits for the wrong bits.',
    seen: 'The firmware hangs or times out. The display stays blank, or keeps the part that was already drawn.',
    method: 'The same status is read 16 times in a row, although it means ready in the current mode.',
    fix: 'Use the mask 0x08 in auto write mode, 0x04 in auto read mode, and 0x03 otherwise.',
  },
  needs: { ...EVERY_COMMAND, facts: FACT.command },
  section: cite('Status Read, note 3'),
  effect: 'The firmware hangs or times out, and the rest of the picture is never sent.',
  what: (worst) =>
    `The host kept polling although the status was ${hex(STATUS.of(worst).status)}, which means ready in the current mode.`,
  fix: (worst) =>
    `At this point, wait for ${bitsName(STATUS.of(worst).needed)} (mask ${hex(STATUS.of(worst).needed)}). STA0 and STA1 are valid only outside auto mode. STA2 and STA3 are valid only in auto mode.`,
});

export const STATUS_RULES = {
  noStatusCheck: NO_STATUS_CHECK,
  commandWait: COMMAND_WAIT,
  notReady: {
    ...NOT_READY,
    title: 'Transfer although the status said not ready',
    needs: EVERY_COMMAND,
    section: cite('Status Read, notes 1 and 3'),
    effect: 'The transfer is lost unless the controller became ready just in time.',
    corrupts: true,
    what: (worst) =>
      `The last status before a transfer was ${hex(STATUS.of(worst).status)}. Ready needs ${bitsName(STATUS.of(worst).needed)} to be 1.`,
    fix: () => POLL,
  },
  wrongStatusBits: STATUS_WRONG_BITS,
  neverReady: neverReady(
    cite('Status Read'),
    (worst) =>
      `The host keeps polling, and the status stays ${hex(STATUS.of(worst).status)}. Ready needs ${bitsName(STATUS.of(worst).needed)} to be 1.`,
  ),
} satisfies Record<string, Rule>;
