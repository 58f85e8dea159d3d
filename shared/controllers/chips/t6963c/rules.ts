import { counted, hex, listed } from '../../../base/text.ts';
import { EVERY_COMMAND } from '../../../findings/limitation.ts';
import { fields } from '../../../findings/fields.ts';
import { measured, required, type Rule } from '../../../findings/rule.ts';
import { LINE } from '../../../wiring/roles.ts';
import { GARBLING_CAUSES, neverReady, readbackMismatch, safeWait, undefinedCommand } from '../../kit/common.ts';
import { CODE, FACT, FACTS, parametersOf, STA } from './state.ts';

const cite = (heading: string): string => `LH240128D-1, ${heading}`;
const POLL =
  'Before each transfer, read the status until STA0 and STA1 are 1; in auto mode, STA3 for writes and STA2 for reads.';
const bitsName = (bits: number): string =>
  ({ [STA.AUTO_WRITE]: 'STA3', [STA.AUTO_READ]: 'STA2' })[bits] ?? 'STA0 and STA1';

/** Which transfers are reads is all that it takes, whatever the data lines carry. */
const EVERY_READ = { lines: LINE.RD, everyPulse: true };

const SETTERS: [fact: keyof typeof FACTS, command: string][] = [
  ['TH', '0x40'],
  ['TA', '0x41'],
  ['GH', '0x42'],
  ['GA', '0x43'],
  ['offset', '0x22'],
  ['mode', '0x80 for OR'],
  ['cursor', '0x21'],
  ['cursorLines', '0xA0 for one line'],
];

/** The registers among `facts`, each with the command that sets it. */
export function withSetters(facts: number): string {
  return listed(SETTERS.filter(([fact]) => facts & FACT[fact]).map(([fact, command]) => `${FACTS[fact]} (${command})`));
}

export const AREA = fields({ code: 8, area: 8, fontWidth: 4, columns: 8 });
/** A command, with the count of its operands or with the operand at fault. */
export const COMMAND = fields({ code: 8, parameter: 8 });
/** A status byte, and the bits of it that mean ready. */
export const STATUS = fields({ status: 8, needed: 8 });

function areaOf(detail: number) {
  const area = AREA.of({ detail });
  return { ...area, layer: area.code === CODE.TEXT_AREA ? 'text' : 'graphic' };
}

export const RULES = {
  undefinedCommand: undefinedCommand(cite('Command List')),
  autoModeCommand: {
    id: 'auto-mode-command',
    weight: 'spoils',
    shows: 'Commands are lost, and show as stray dots',
    severity: 'error',
    title: 'Command in auto mode',
    needs: EVERY_COMMAND,
    section: cite('Data Auto Read/Write'),
    effect: 'The command is not accepted, and its operands are written to RAM as display data.',
    causes: GARBLING_CAUSES,
    corrupts: true,
    what: ({ detail }) => `Command ${hex(detail)} was sent before Auto Reset.`,
    fix: () => 'Send Auto Reset (0xB2) after the last byte of every auto transfer.',
  },
  missingParameter: {
    id: 'missing-operand',
    weight: 'spoils',
    shows: 'A command is lost',
    severity: 'error',
    title: 'Command without its operands',
    needs: EVERY_COMMAND,
    section: cite('Data Set'),
    effect: 'The controller uses whatever its data stack holds. The replay ignores the command.',
    causes: [...GARBLING_CAUSES, 'auto-mode-command'],
    corrupts: true,
    what: (worst) =>
      `Command ${hex(COMMAND.of(worst).code)} takes ${counted(parametersOf(COMMAND.of(worst).code), 'operand')} and had ${COMMAND.of(worst).parameter}.`,
    fix: () => 'Send the operands first, low byte first with C/D low, and then the command.',
  },
  noStatusCheck: {
    id: 'no-status-check',
    severity: 'warning',
    title: 'Transfer with no status check',
    needs: EVERY_READ,
    section: cite('Status Read'),
    effect: 'It works while the host is slow enough. A byte that arrives while a command waits is lost.',
    what: ({ detail }) =>
      `A ${detail ? 'data read' : 'write'} followed the transfer before it with no status read between.`,
    fix: () => POLL,
  },
  commandWait: {
    id: 'command-wait',
    severity: 'warning',
    title: 'Too fast for a host that does not poll',
    needs: EVERY_READ,
    section: cite('Status Read, note 4; the time is inferred, as the sheet gives none'),
    effect: 'The byte may be lost, or overwrite the operands of the command that is still running.',
    corrupts: true,
    what: (worst) =>
      `A transfer came ${measured(worst)} after a command, with no status read. Commands take up to about ${required(worst)}.`,
    fix: (worst, wording) =>
      `Poll the status, or wait ${safeWait(worst, wording)} after each command and each byte of an auto transfer.`,
  },
  notReady: {
    id: 'not-ready',
    severity: 'warning',
    title: 'Transfer although the status said not ready',
    needs: EVERY_COMMAND,
    section: cite('Status Read, notes 1 and 3'),
    effect: 'The transfer is lost unless the controller became ready just in time.',
    corrupts: true,
    what: (worst) =>
      `The last status before a transfer was ${hex(STATUS.of(worst).status)}, without ${bitsName(STATUS.of(worst).needed)}.`,
    fix: () => POLL,
  },
  wrongStatusBits: {
    id: 'status-wrong-bits',
    weight: 'spoils',
    shows: 'The firmware hangs, waiting for the display',
    severity: 'warning',
    title: 'Polling loop waits for the wrong status bits',
    needs: { ...EVERY_COMMAND, facts: FACT.command },
    section: cite('Status Read, note 3'),
    effect: 'The firmware hangs or times out, and the rest of the picture is never sent.',
    what: (worst) =>
      `The status read ${hex(STATUS.of(worst).status)} again and again. That means ready, by ${bitsName(STATUS.of(worst).needed)}, yet the host kept polling, so it seems to wait for other bits.`,
    fix: (worst) =>
      `Here, wait for ${bitsName(STATUS.of(worst).needed)} (mask ${hex(STATUS.of(worst).needed)}). STA0 and STA1 mean nothing in auto mode, nor STA2 and STA3 outside it.`,
  },
  neverReady: neverReady(
    cite('Status Read'),
    (worst) =>
      `A polling loop reads ${hex(STATUS.of(worst).status)}, without ${bitsName(STATUS.of(worst).needed)}, and never ends.`,
  ),
  registerNotSet: {
    id: 'register-not-set',
    severity: 'warning',
    title: 'Register never set after power-on',
    needs: EVERY_COMMAND,
    section: cite('Control Word Set; Mode Set'),
    effect: 'The register holds any value, so the picture is not defined. The replay draws it with a likely one.',
    causes: [...GARBLING_CAUSES, 'missing-operand', 'auto-mode-command'],
    what: ({ detail }) =>
      `The display is on, but nothing has set ${listed(
        SETTERS.flatMap(([fact]) => (detail & FACT[fact] ? [FACTS[fact]] : [])),
        'or',
      )} since the supply came up.`,
    fix: (_, wording) =>
      `Set ${withSetters(wording.worstOfEachDetail().reduce((all, { detail }) => all | detail, 0))} in the initialisation; a reset does not.`,
  },
  pointerNotSet: {
    id: 'address-not-set',
    severity: 'warning',
    title: 'Address pointer never set after power-on',
    needs: EVERY_COMMAND,
    section: cite('Data Read Write'),
    effect: 'The data may land anywhere.',
    causes: [...GARBLING_CAUSES, 'missing-operand'],
    what: () => 'RAM was accessed with no Address Pointer Set since the supply came up.',
    fix: () => 'Set the address pointer (0x24) before the first access to RAM.',
  },
  strayData: {
    id: 'stray-data',
    severity: 'warning',
    title: 'Data access that no command asked for',
    needs: EVERY_COMMAND,
    section: cite('Data Read Write'),
    effect: 'A read returns no valid data, and a write in auto read is lost.',
    causes: GARBLING_CAUSES,
    what: ({ step }, { when }) => `The data access at ${when(step)} does not fit the mode that the controller was in.`,
    fix: () => 'Send 0xC1, 0xC3, 0xC5 or 0xE0 before each read, and end auto mode before changing direction.',
  },
  cursorRange: {
    id: 'address-range',
    severity: 'error',
    title: 'Cursor column out of range',
    needs: EVERY_COMMAND,
    section: cite('Cursor Pointer Set'),
    effect: 'The cursor’s place is not defined.',
    causes: GARBLING_CAUSES,
    what: ({ detail }) => `The cursor’s X address was set to ${hex(detail)}; the range is 0x00-0x4F.`,
    fix: () => 'Send the column first and the row second. To hide the cursor, clear its bit in the display mode.',
  },
  copyInAttributeMode: {
    id: 'prohibited-setting',
    severity: 'error',
    title: 'Screen Copy in attribute mode',
    needs: { ...EVERY_COMMAND, facts: FACT.mode },
    section: cite('Screen Copy, note 1'),
    effect: 'The command is invalid there, since the graphic area holds the attributes.',
    what: () => 'Screen Copy was sent in text attribute mode.',
    fix: () => 'Switch to OR, EXOR or AND mode first.',
  },
  peekOutside: {
    id: 'peek-outside',
    severity: 'warning',
    title: 'Peek or Copy outside the graphic area',
    needs: { ...EVERY_COMMAND, facts: FACT.ADP | FACT.GH | FACT.GA },
    section: cite('Screen Peek'),
    effect: 'The command is ignored, and STA6 is set.',
    what: ({ detail }) => `The address pointer was ${hex(detail, 4)}, which is not in the graphic area.`,
    fix: () => 'Point at graphic home + line × graphic area + column first.',
  },
  secondParameter: {
    id: 'ignored-operand',
    weight: 'tolerated',
    severity: 'warning',
    title: 'Second operand is not 0',
    needs: EVERY_COMMAND,
    section: cite('Command List'),
    effect: 'The controller ignores it. If the two were sent in the wrong order, the register is wrong.',
    causes: GARBLING_CAUSES,
    what: (worst) =>
      `Command ${hex(COMMAND.of(worst).code)} had ${hex(COMMAND.of(worst).parameter)} as its second operand.`,
    fix: () => 'Send the value first and 0x00 second.',
  },
  attributeLayers: {
    id: 'attribute-layers',
    weight: 'spoils',
    shows: 'The text has no attributes',
    severity: 'warning',
    title: 'Attribute mode without both layers',
    needs: EVERY_COMMAND,
    section: cite('Display Mode, note'),
    effect: 'Reverse, blink and inhibit have no effect.',
    what: () => 'Text attribute mode is set, but text and graphics are not both on.',
    fix: () => 'Send display mode 0x9C, with the cursor bits as you need them.',
  },
  areaMismatch: {
    id: 'area-mismatch',
    weight: 'spoils',
    shows: 'The left of the picture is echoed at the right',
    severity: 'warning',
    title: 'The area register does not fit the font',
    needs: EVERY_COMMAND,
    section: cite('Control Word Set; pin 18, FS'),
    effect: 'Each line runs on into the next, so the left of the picture is echoed at the right.',
    what: ({ detail }) => {
      const { layer, area, fontWidth, columns } = areaOf(detail);
      return `The ${layer} area is ${area} columns, but with ${fontWidth}-dot characters the glass has ${columns}. The picture echoes from x=${area * fontWidth}.`;
    },
    fix: (worst, wording) => {
      const areas = wording.worstOfEachDetail().map(({ detail }) => areaOf(detail));
      const { fontWidth, columns } = areaOf(worst.detail);
      const registers = `${listed(areas.map(({ layer, code }) => `the ${layer} area (${hex(code)})`))} to ${columns}`;
      return fontWidth === 6 && areas.every(({ area }) => 8 * area >= 6 * columns)
        ? `Tie FS low for 8-dot characters, or set ${registers} and send 6 dots in each byte.`
        : `Set ${registers} or more.`;
    },
  },
  readback: readbackMismatch(cite('Data Read Write')),
} satisfies Record<string, Rule>;
