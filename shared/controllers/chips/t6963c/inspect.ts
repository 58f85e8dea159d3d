import { hex } from '../../../base/text.ts';
import { asCommands, type Edit } from '../../../findings/edit.ts';
import { addressText, darkIf, incidental, register, registerOf } from '../../kit/common.ts';
import type { Blank, Memory, Register } from '../../kit/controller.ts';
import { sendingAtEnd } from '../../kit/log-edits.ts';
import { holdsDrawing, layersOf, leavingAutoMode } from './layers.ts';
import { displayWords, modeName } from './ops.ts';
import { CELL_HEIGHT } from './render.ts';
import { ROM_CODES } from './rom.ts';
import { withSetters } from './rules.ts';
import { BOTH_LAYERS, CODE, DISPLAY, FACT, factsOfPicture, type Layout, MODE, NONE, type State } from './state.ts';

export function registers(state: State, { fontWidth }: Layout, isFontAssumed: boolean): Register[] {
  const row = registerOf(state);
  const auto = state.auto ? (state.auto === CODE.AUTO_WRITE ? 'write' : 'read') : 'off';
  return [
    incidental(row('ADP', addressText(state.ADP, 4), 'address pointer', FACT.ADP)),
    row('TH', hex(state.TH, 4), 'text home', FACT.TH),
    row('TA', state.TA, 'text area, in columns', FACT.TA),
    row('GH', hex(state.GH, 4), 'graphic home', FACT.GH),
    row('GA', state.GA, 'graphic area, in columns', FACT.GA),
    row('Offset', state.offset, `CG RAM at ${hex(state.offset << 11, 4)}`, FACT.offset),
    row('Mode', state.mode, modeName(state.mode), FACT.mode),
    row('CG', state.externalCG, state.externalCG ? 'CG RAM for all codes' : 'ROM for codes below 0x80', FACT.mode),
    darkIf(
      !(state.display & BOTH_LAYERS),
      row('Display', hex(state.display, 1), displayWords(state.display), FACT.display),
    ),
    row(
      'Cursor',
      `${state.cursorX}, ${state.cursorY}`,
      `column and row; ${state.cursorLines} of 8 lines`,
      FACT.cursor | FACT.cursorLines,
    ),
    row('Auto', auto, 'auto mode', FACT.command),
    register('FS', fontWidth === 6, `${fontWidth}x8 font`, isFontAssumed),
  ];
}

export function memories(state: State, { height, fontWidth, addressMask }: Layout): Memory[] {
  const area = (name: string, home: number, length: number): Memory => {
    const start = home & addressMask;
    return { name, start, shownStart: start, length: Math.min(length, addressMask + 1 - start), perRow: 16 };
  };
  const firstCode = state.externalCG ? 0 : ROM_CODES;
  const generator = area(
    `CG RAM, from code ${hex(firstCode)}`,
    (state.offset << 11) + firstCode * CELL_HEIGHT,
    (256 - firstCode) * CELL_HEIGHT,
  );
  return [
    area('Text area', state.TH, state.TA * Math.ceil(height / CELL_HEIGHT)),
    area('Graphic area', state.GH, state.GA * height),
    { ...generator, perRow: 8, glyph: { width: fontWidth, height: CELL_HEIGHT } },
    area('All RAM', 0, addressMask + 1),
  ].filter(({ length }) => length > 0);
}

const NEVER_INITIALISED = {
  brief: 'the controller was never initialised',
  cause: 'No Display Mode command came after the reset.',
};
const DISPLAY_OFF = {
  brief: 'the display is off',
  cause: 'The last Display Mode command switched both text and graphics off.',
};

const sending = (state: State, code: number): Edit => sendingAtEnd([...leavingAutoMode(state), ...asCommands(code)]);

/** Switches on the layers that the firmware has drawn on, if their registers are set. */
function showingDrawnLayers(state: State, layout: Layout): Edit | undefined {
  const drawn = layersOf(state, layout).filter(({ home, area, rows }) => holdsDrawing(state, home, area * rows));
  const display = state.mode === MODE.ATTRIBUTE ? BOTH_LAYERS : drawn.reduce((bits, { bit }) => bits | bit, 0);
  if (!display || state.unset & factsOfPicture({ ...state, display })) return undefined;
  return sending(state, CODE.DISPLAY | state.display | display);
}

export function whyBlank(state: State, layout: Layout): Blank | undefined {
  const { display, auto, assumed } = state;
  const hasAttributes = state.mode === MODE.ATTRIBUTE;
  const send = auto ? 'Send Auto Reset (0xB2), then' : 'Send';
  const showBothLayers = CODE.DISPLAY | BOTH_LAYERS;
  if (display & BOTH_LAYERS) {
    if (!hasAttributes || display & DISPLAY.TEXT) return undefined;
    return {
      brief: 'text attribute mode shows no graphics, and text is off',
      cause:
        'The last Set Mode has bit 2 set, so the graphic area holds attributes. The last Display Mode has its text bit at 0.',
      fix: `${send} Set Mode (0x80) for OR mode, or Display Mode (0x9C) to switch text on.`,
      missingCommands: auto ? undefined : [CODE.MODE | MODE.OR, showBothLayers],
      edit: sending(state, CODE.MODE | MODE.OR),
      isGuess: (assumed & (FACT.display | FACT.mode)) !== 0,
    };
  }
  const unset = state.unset & factsOfPicture({ ...state, display: BOTH_LAYERS });
  const layers = hasAttributes
    ? 'Display Mode (0x9C), because attribute mode needs both text and graphics on'
    : 'Display Mode: 0x98 for graphics, 0x94 for text, or 0x9C for both';
  return {
    ...(state.displayStep === NONE ? NEVER_INITIALISED : DISPLAY_OFF),
    fix: `${send} ${layers}.${unset ? ` Also set ${withSetters(unset)}.` : ''}`,
    missingCommands: hasAttributes && !unset ? [...(auto ? [CODE.AUTO_RESET] : []), showBothLayers] : undefined,
    edit: showingDrawnLayers(state, layout),
    isGuess: (assumed & FACT.display) !== 0,
  };
}
