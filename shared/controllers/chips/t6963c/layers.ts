// The text layer and the graphic layer: their registers, and the RAM that each shows.
import { asCommands, asData, type Write } from '../../../findings/edit.ts';
import { OP } from './ops.ts';
import { CELL_HEIGHT } from './render.ts';
import { CODE, DISPLAY, FACT, type Layout, MODE, type State } from './state.ts';

export interface Layer {
  /** Its bit of Display Mode, and the facts of its two registers. */
  bit: number;
  facts: number;
  homeCode: number;
  areaCode: number;
  homeOp: number;
  areaOp: number;
  home: number;
  area: number;
  /** The rows of bytes that fill the panel. */
  rows: number;
}

export function layersOf({ TH, TA, GH, GA, mode }: State, { height, addressMask }: Layout): Layer[] {
  const textRows = Math.ceil(height / CELL_HEIGHT);
  return [
    {
      bit: DISPLAY.TEXT,
      facts: FACT.TH | FACT.TA,
      homeCode: CODE.TEXT_HOME,
      areaCode: CODE.TEXT_AREA,
      homeOp: OP.textHome,
      areaOp: OP.textArea,
      home: TH & addressMask,
      area: TA,
      rows: textRows,
    },
    {
      bit: DISPLAY.GRAPHIC,
      facts: FACT.GH | FACT.GA,
      homeCode: CODE.GRAPHIC_HOME,
      areaCode: CODE.GRAPHIC_AREA,
      homeOp: OP.graphicHome,
      areaOp: OP.graphicArea,
      home: GH & addressMask,
      area: GA,
      rows: mode === MODE.ATTRIBUTE ? textRows : height,
    },
  ];
}

/** Whether some of these bytes are known, and are not cleared. */
export const holdsDrawing = ({ ram }: State, start: number, length: number): boolean =>
  ram.subarray(start, start + length).some((word) => word > 0 && word <= 0xff);

export const settingRegister = (code: number, value: number): Write[] => [
  ...asData(value & 0xff, value >> 8),
  ...asCommands(code),
];

/** The commands that a controller in auto mode needs before it accepts another. */
export const leavingAutoMode = ({ auto }: State): Write[] => (auto ? asCommands(CODE.AUTO_RESET) : []);
