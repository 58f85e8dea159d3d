// From the addresses that the firmware gives, to RAM, to the panel.
import type { Board } from '../../../wiring/board.ts';
import type { Size } from '../../kit/controller.ts';
import type { Chip } from './chips.ts';

export const MADCTL = { MY: 0x80, MX: 0x40, MV: 0x20, ML: 0x10, BGR: 0x08, MH: 0x04 };
const { MY, MX, MV } = MADCTL;
export const TURN_BITS = MY | MX | MV;
/** What turns the addresses by a quarter, a half and three quarters. */
export const TURNS = [0, MV | MX, MY | MX, MV | MY];
/** In place of a RAM address. */
export const [UNKNOWN_PLACE, OUTSIDE] = [-1, -2];

/** Its last column and row are part of it. */
export interface Area {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** A panel on a chip, with nothing left open. */
export type Fitting = Size & Required<Pick<Board, 'ram' | 'columnOffset' | 'rowOffset' | 'filter' | 'inverts'>>;

export function fitted(chip: Chip, { width, height }: Size, board: Board = {}): Fitting {
  const { ram = chip.ram, columnOffset = 0, rowOffset = 0, filter = 'rgb', inverts = false } = board;
  return { width, height, ram, columnOffset, rowOffset, filter, inverts };
}

export const widthOf = ({ left, right }: Area): number => right - left + 1;
export const heightOf = ({ top, bottom }: Area): number => bottom - top + 1;
export const pixelsIn = (area: Area): number => widthOf(area) * heightOf(area);
export const isWithin = (inner: Area, outer: Area): boolean =>
  inner.left >= outer.left && inner.right <= outer.right && inner.top >= outer.top && inner.bottom <= outer.bottom;

/** The model's address of a pixel's red. The mirrors act after the exchange, and over the whole RAM. */
export function ramAddress(ram: Fitting['ram'], access: number, across: number, down: number): number {
  const column = access & MV ? down : across;
  const row = access & MV ? across : down;
  if (column >= ram[0] || row >= ram[1]) return OUTSIDE;
  return 3 * ((access & MY ? ram[1] - 1 - row : row) * ram[0] + (access & MX ? ram[0] - 1 - column : column));
}

/** The addresses that reach the panel. */
export function panelArea({ width, height, ram, columnOffset, rowOffset }: Fitting, access: number): Area {
  const column = access & MX ? ram[0] - width - columnOffset : columnOffset;
  const row = access & MY ? ram[1] - height - rowOffset : rowOffset;
  const [columns, rows] = [
    [column, column + width - 1],
    [row, row + height - 1],
  ];
  const [[left, right], [top, bottom]] = access & MV ? [rows, columns] : [columns, rows];
  return { left, right, top, bottom };
}

/** How far the panel's addresses move when these bits of MADCTL are toggled. */
export function panelMove(fitting: Fitting, access: number, bits: number): { columns: number; rows: number } {
  const [before, after] = [panelArea(fitting, access), panelArea(fitting, access ^ bits)];
  return { columns: after.left - before.left, rows: after.top - before.top };
}

export const describeArea = ({ left, right, top, bottom }: Area): string =>
  `columns ${left}-${right}, rows ${top}-${bottom}`;

export const addressWords =
  ({ ram: [width] }: Fitting) =>
  (address: number): string => {
    if (address < 0) return address === OUTSIDE ? 'an address outside RAM' : 'an unknown address';
    const pixel = Math.floor(address / 3);
    return `RAM column ${pixel % width}, row ${Math.floor(pixel / width)}`;
  };
