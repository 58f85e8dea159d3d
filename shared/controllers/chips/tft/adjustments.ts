// The settings that govern what the user sees.
import { hex, listed } from '../../../base/text.ts';
import type { TransferEditor } from '../../../findings/edit.ts';
import type { Symptom } from '../../../findings/fault.ts';
import {
  type Adjustment,
  adjustmentFor,
  EXAMPLE_SHIFT,
  flipsFor,
  ONLY_AN_EXAMPLE,
  ORIENTATION,
  type Setting,
  type SymptomChecks,
  type SymptomLooks,
  toggled,
} from '../../kit/adjustment.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import type { ModelContext } from '../../kit/controller.ts';
import { ANY_CHIP, type Chip } from './chips.ts';
import { COLMOD_OF, withWindows } from './editing.ts';
import { describeArea, type Fitting, MADCTL, panelArea, panelMove } from './geometry.ts';
import { shifted } from './offsets.ts';
import { settingsOf } from './settings.ts';
import { CODE, FACT, type State, windowOf } from './state.ts';
import { OP, tableOf } from './table.ts';
import { writesOf } from './writes.ts';

const { MX, MY, MV, BGR } = MADCTL;

/** An address cannot be negative, so the example adds to the rows. */
export const SYMPTOM_LOOKS: SymptomLooks = { shift: { up: -EXAMPLE_SHIFT } };

interface Evidence extends Pick<ModelContext, 'transfers'> {
  state: State;
  log: CommandLog;
  chip: Chip;
  fitting: Fitting;
}
type Advice = Omit<Adjustment, 'symptoms'>;
type Move = { columns: number; rows: number };

function moveWindows(editor: TransferEditor, { transfers, log }: Evidence, moveFor: (access: number) => Move): void {
  withWindows(transfers, writesOf(log), ({ window, access }) => shifted(window, moveFor(access))).transfers?.(editor);
}

function describeMove({ columns, rows }: Move): string[] {
  const describe = (amount: number, command: string): string[] =>
    amount
      ? [`${amount > 0 ? `add ${amount} to` : `subtract ${-amount} from`} both addresses of every ${command}`]
      : [];
  return [...describe(columns, 'CASET (0x2A)'), ...describe(rows, 'RASET (0x2B)')];
}

/** A panel is wired the same in every rotation, so the same bits are toggled in every value. */
function changingAccess(symptoms: readonly Symptom[], evidence: Evidence): Advice {
  const { state, log, chip, fitting } = evidence;
  const { access } = settingsOf(state, chip);
  const { x, y } = flipsFor(symptoms);
  const [across, down] = access & MV ? [MY, MX] : [MX, MY];
  const bits = (x ? across : 0) | (y ? down : 0) | (symptoms.includes('red-blue-swapped') ? BGR : 0);
  const moveFor = (sent: number): Move => panelMove(fitting, sent, bits);
  const madctl: Setting = {
    ...{ name: 'MADCTL', code: CODE.MADCTL, isData: true },
    steps: tableOf(chip).stepsOf(log, CODE.MADCTL),
    otherwise: state.registers[CODE.MADCTL][0],
    isAssumed: (state.assumed & FACT.madctl) !== 0,
  };
  const named = (bit: number): string => `The ${bit === MX ? 'MX' : 'MY'} bit (${hex(bit)})`;
  const meanings = [
    x && `${named(across)} exchanges left and right${access & MV ? ' in this rotation' : ''}.`,
    y && `${named(down)} exchanges top and bottom${access & MV ? ' in this rotation' : ''}.`,
    bits & BGR && `The BGR bit (${hex(BGR)}) must match the panel’s colour filter.`,
  ];
  const moves = describeMove(moveFor(access));
  const further = [
    `For any other rotation, XOR its value with ${hex(bits)}.`,
    moves.length && `Also ${listed(moves)} in this rotation, since the panel is not in the middle of the RAM.`,
    chip === ANY_CHIP &&
      (x || y) &&
      'If the picture then moves, the panel is smaller than the RAM: change the windows’ offsets.',
  ];
  return {
    says: meanings.filter(Boolean).join(' '),
    changes: toggled(madctl, bits),
    further: further.filter(Boolean).join(' '),
    edit: (editor) => moveWindows(editor, evidence, moveFor),
  };
}

function inversionOf({ state, log, chip }: Evidence): Setting {
  const steps = [CODE.INVOFF, CODE.INVON].flatMap((code) => tableOf(chip).stepsOf(log, code));
  return {
    name: 'Inversion',
    steps: steps.sort((one, other) => one - other),
    otherwise: state.isInverted ? CODE.INVON : CODE.INVOFF,
    isAssumed: (state.assumed & FACT.inversion) !== 0,
    nameOf: (code) => (code === CODE.INVON ? 'INVON' : 'INVOFF'),
  };
}

function changingColours({ state, log, chip }: Evidence): Advice {
  const { depth, isLowFirst } = settingsOf(state, chip);
  const [[madctl], [colmod]] = [state.registers[CODE.MADCTL], state.registers[CODE.COLMOD]];
  const others = [
    `If black shows as white, send ${state.isInverted ? 'INVOFF (0x20)' : 'INVON (0x21)'} to change the inversion.`,
    `If only red and blue are exchanged, toggle the BGR bit: send MADCTL (0x36) as ${hex(madctl ^ BGR)}.`,
    `If the colours break up into stripes, COLMOD (0x3A) does not match the data: send ${hex(COLMOD_OF[16])} for 2 bytes per pixel, or ${hex(COLMOD_OF[18])} for 3.`,
  ].join(' ');
  const format = `COLMOD ${state.assumed & FACT.format ? 'is assumed to be' : 'is'} ${hex(colmod)}, for ${depth} bits per pixel.`;
  if (depth !== 16)
    return {
      subject: { name: 'the order of each pixel’s colours', step: state.sentAt[CODE.COLMOD] },
      says: `${format} The controller takes red first, then green, then blue, each in the top bits of its ${depth === 18 ? 'byte' : 'half byte'}.`,
      changes: [],
      further: `Check how the firmware packs each pixel. ${others}`,
    };
  return {
    subject: { name: 'the byte order of the pixels', step: state.sentAt[CODE.RAMWR] },
    says: `${format} The controller takes each pixel’s ${isLowFirst ? 'low' : 'high'} byte first. In the other order, red shows as blue, green as red, and blue as green.`,
    changes: [],
    further: `Swap the two bytes of each pixel, or toggle the driver’s byte swapping. ${others}`,
    edit(editor) {
      for (let step = editor.from + 1; step < editor.to; step++) {
        if (log.ops[step] !== OP.pixel16) continue;
        editor.set(step - 1, { value: log.bytes[step] });
        editor.set(step, { value: log.bytes[step - 1] });
      }
    },
  };
}

function changingOffset(evidence: Evidence): Advice {
  const { state, chip, fitting } = evidence;
  const panel = describeArea(panelArea(fitting, settingsOf(state, chip).access));
  const last = state.unplaced ? '' : `The last window is ${describeArea(windowOf(state))}. `;
  return {
    subject: { name: 'the offset of the windows', step: state.sentAt[CODE.RASET] },
    says: `${last}In this rotation, the ${chip === ANY_CHIP ? 'panel is assumed to show' : 'selected module shows'} ${panel}. Another panel can start at another address.`,
    changes: [],
    further: `To move the picture down by ${EXAMPLE_SHIFT} rows, ${describeMove({ columns: 0, rows: EXAMPLE_SHIFT })[0]}. ${ONLY_AN_EXAMPLE} To move the picture right, add to those of every CASET (0x2A). The distance is the width of the strip that is never drawn.`,
    edit: (editor) => moveWindows(editor, evidence, () => ({ columns: 0, rows: EXAMPLE_SHIFT })),
  };
}

export const adjustmentsFor = (symptoms: readonly Symptom[], evidence: Evidence): Adjustment[] => [
  ...adjustmentFor(symptoms, [...ORIENTATION, 'red-blue-swapped'], () => changingAccess(symptoms, evidence)),
  ...adjustmentFor(symptoms, ['inverted'], () => ({
    says: 'Most IPS panels show true colours only with inversion on, and most others only with it off.',
    changes: toggled(inversionOf(evidence), 1),
  })),
  ...adjustmentFor(symptoms, ['wrong-colours'], () => changingColours(evidence)),
  ...adjustmentFor(symptoms, ['shifted'], () => changingOffset(evidence)),
];

export const SYMPTOM_CHECKS: SymptomChecks = {
  faint: ['If the colours are washed out: use the panel maker’s values for the gamma, power and VCOM commands.'],
  'part-missing': [
    'The size and the rotation that the driver is configured for: the MV bit (0x20) of MADCTL exchanges width and height.',
  ],
  flicker: [
    'The backlight: check its supply, and raise the frequency of its PWM.',
    'Clearing before each update: draw over the old picture instead.',
  ],
};
