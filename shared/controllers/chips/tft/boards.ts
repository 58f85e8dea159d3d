// The common variants, and how well a driver's traffic fits each. They come from public drivers, since no datasheet lists them.
import { maxBy } from '../../../base/arrays.ts';
import type { Board } from '../../../wiring/board.ts';
import { type Chip, ILI9341, ST7735S, ST7789 } from './chips.ts';
import {
  type Area,
  fitted,
  type Fitting,
  heightOf,
  isWithin,
  MADCTL,
  panelArea,
  pixelsIn,
  TURN_BITS,
  TURNS,
  widthOf,
} from './geometry.ts';
import { swapsRedAndBlue } from './render.ts';
import { FACT } from './state.ts';
import { coveredBy, isInOrder, type Write } from './writes.ts';

export interface KnownBoard {
  id: string;
  name: string;
  chip: Chip;
  fitting: Fitting;
}

const VARIANTS = { red: 'red tab', green: 'green tab', ips: 'IPS' };

function board(chip: Chip, width: number, height: number, wiring: Board, variant?: keyof typeof VARIANTS): KnownBoard {
  const size = `${width}x${height}`;
  return {
    id: [chip.soldAs.toLowerCase(), size, ...(variant ? [variant] : [])].join('-'),
    name: `${chip.soldAs} ${size}${variant ? `, ${VARIANTS[variant]}` : ''}`,
    chip,
    fitting: fitted(chip, { width, height }, wiring),
  };
}

/** Each chip's most common variant comes first. */
export const BOARDS = [
  board(ST7735S, 128, 160, {}),
  board(ST7735S, 128, 160, { filter: 'bgr' }, 'red'),
  board(ST7735S, 128, 160, { filter: 'bgr', ram: [132, 162], columnOffset: 2, rowOffset: 1 }, 'green'),
  board(ST7735S, 128, 128, { filter: 'bgr', ram: [132, 132], columnOffset: 2, rowOffset: 1 }),
  board(ST7735S, 80, 160, { columnOffset: 24 }),
  board(ST7735S, 80, 160, { filter: 'bgr', inverts: true, ram: [132, 162], columnOffset: 26, rowOffset: 1 }, 'ips'),
  board(ST7789, 240, 320, { inverts: true }),
  board(ST7789, 240, 240, { inverts: true }),
  board(ST7789, 240, 280, { inverts: true, rowOffset: 20 }),
  board(ST7789, 170, 320, { inverts: true, columnOffset: 35 }),
  board(ST7789, 135, 240, { inverts: true, columnOffset: 52, rowOffset: 40 }),
  board(ILI9341, 240, 320, { filter: 'bgr' }),
];

export const ANY_TURN = -1;

/** What the traffic says of the panel that it is meant for. */
export interface Intent {
  /** For each orientation that was drawn in, the box around its pixels. `ANY_TURN` stands for one that was not seen. */
  boxes: Map<number, Area>;
  access?: number;
  isInverted?: boolean;
  /** The largest window that one write filled, in portrait terms. */
  cleared?: Area;
}

export function intentOf(writes: Iterable<Write>, isInverted: boolean | undefined): Intent {
  const intent: Intent = { boxes: new Map(), isInverted };
  for (const write of writes) {
    if (!write.isPlaced || write.bytes === 0 || !isInOrder(write.window)) continue;
    const [area, turn] = [coveredBy(write), write.assumed & FACT.madctl ? ANY_TURN : write.access & TURN_BITS];
    const { left, right, top, bottom } = intent.boxes.get(turn) ?? area;
    intent.boxes.set(turn, {
      left: Math.min(left, area.left),
      right: Math.max(right, area.right),
      top: Math.min(top, area.top),
      bottom: Math.max(bottom, area.bottom),
    });
    if (write.assumed & FACT.madctl) continue;
    intent.access = write.access;
    if (!intent.cleared || pixelsIn(area) > pixelsIn(intent.cleared))
      intent.cleared =
        write.access & MADCTL.MV ? { left: area.top, right: area.bottom, top: area.left, bottom: area.right } : area;
  }
  return intent;
}

export const PLACING = { FILLS: 0, SHIFTED: 2, SPANS: 2.5, INSIDE: 4.5, OUTSIDE: 7 };

function placingOf(box: Area, panel: Area): number {
  const [isAsWide, isAsHigh] = [widthOf(box) === widthOf(panel), heightOf(box) === heightOf(panel)];
  if (!isWithin(box, panel)) return isAsWide && isAsHigh ? PLACING.SHIFTED : PLACING.OUTSIDE;
  return isAsWide ? (isAsHigh ? PLACING.FILLS : PLACING.SPANS) : PLACING.INSIDE;
}

export function placingOn(fitting: Fitting, { boxes }: Intent): number {
  const placings = [...boxes].map(([turn, box]) =>
    Math.min(...(turn === ANY_TURN ? TURNS : [turn]).map((access) => placingOf(box, panelArea(fitting, access)))),
  );
  return (
    [PLACING.OUTSIDE, PLACING.SHIFTED].find((worst) => placings.includes(worst)) ??
    Math.min(PLACING.INSIDE, ...placings)
  );
}

/** 0 where the traffic fills the panel exactly, with its colours right. */
export function misfitOf(fitting: Fitting, intent: Intent): number {
  const { access, isInverted = fitting.inverts } = intent;
  return (
    placingOn(fitting, intent) +
    Number(access !== undefined && swapsRedAndBlue({ access }, fitting)) +
    Number(isInverted !== fitting.inverts)
  );
}

const SMALLEST_PANEL = 64;

/** A variant that is not listed. Its id holds all its properties, such as `st7735-80x160+26+1-bgr-inverted`. */
export function statedBoard(
  chip: Chip,
  { width, height, columnOffset, rowOffset, filter, inverts }: Omit<Fitting, 'ram'>,
): KnownBoard {
  const alike = BOARDS.find(
    ({ chip: listedChip, fitting }) =>
      listedChip === chip &&
      fitting.width === width &&
      fitting.height === height &&
      fitting.columnOffset === columnOffset &&
      fitting.rowOffset === rowOffset,
  );
  const ram =
    alike?.fitting.ram ??
    (chip === ST7735S && width + 2 * columnOffset > chip.ram[0] ? ([132, 162] as [number, number]) : chip.ram);
  const { id, name, fitting } = board(chip, width, height, { ram, columnOffset, rowOffset, filter, inverts });
  const colours = [...(filter === 'bgr' ? ['bgr'] : []), ...(inverts ? ['inverted'] : [])];
  return {
    id: [`${id}+${columnOffset}+${rowOffset}`, ...colours].join('-'),
    name: `${name}, as configured by the driver`,
    chip,
    fitting,
  };
}

/** The variants that the traffic itself describes: a listed one in other colours, or a panel that is centred in RAM and fully cleared. */
function boardsStatedBy(chip: Chip, { cleared, access, isInverted = false }: Intent): KnownBoard[] {
  if (access === undefined) return [];
  const colours = { filter: access & MADCTL.BGR ? 'bgr' : 'rgb', inverts: isInverted } as const;
  // Only ST7735 variants are known to differ in their colours alone. On another chip, other colours are a fault.
  const recoloured = BOARDS.filter((known) => known.chip === chip && chip === ST7735S).map(({ fitting }) => fitting);
  const panel = cleared && {
    width: widthOf(cleared),
    height: heightOf(cleared),
    columnOffset: cleared.left,
    rowOffset: cleared.top,
  };
  const isNew =
    panel &&
    panel.width >= SMALLEST_PANEL &&
    panel.height >= panel.width &&
    !BOARDS.some(
      ({ chip: listedChip, fitting }) =>
        listedChip === chip && fitting.width === panel.width && fitting.height === panel.height,
    );
  const isCentred = ({ fitting: { width, height, columnOffset, rowOffset, ram } }: KnownBoard): boolean =>
    width + 2 * columnOffset === ram[0] && height + 2 * rowOffset === ram[1];
  return [
    ...recoloured.map((fitting) => statedBoard(chip, { ...fitting, ...colours })),
    ...(isNew ? [statedBoard(chip, { ...panel, ...colours })].filter(isCentred) : []),
  ];
}

export function bestBoard(chip: Chip, intent: Intent): KnownBoard {
  const listed = BOARDS.filter((known) => known.chip === chip);
  const stated = boardsStatedBy(chip, intent).filter(({ fitting }) => placingOn(fitting, intent) === PLACING.FILLS);
  return maxBy([...listed, ...stated], ({ fitting }) => -misfitOf(fitting, intent)) ?? listed[0];
}
