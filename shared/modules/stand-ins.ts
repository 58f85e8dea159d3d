// The modules that stand for the chips that have no model. Their panel is as large as what the traffic draws.
import type { Transfers } from '../bus/transfers.ts';
import { isUnsized, UNSIZED } from '../controllers/chips/any/bus.ts';
import { COLUMNS } from '../controllers/chips/any/paged.ts';
import { pictureIn } from '../controllers/chips/any/picture.ts';
import { MADCTL } from '../controllers/chips/tft/geometry.ts';
import { CODE, wordsOf } from '../controllers/chips/tft/state.ts';
import { lengthAfter } from '../controllers/chips/tft/writes.ts';
import type { OptionValues } from '../controllers/kit/controller.ts';
import { play } from '../controllers/kit/run.ts';
import { UNKNOWN_BYTE } from '../controllers/kit/screen.ts';
import { FindingLog } from '../findings/finding-log.ts';
import type { BusKind } from '../wiring/roles.ts';
import { controllerOf, type Module } from './module.ts';

const LARGEST_TFT = 1024;

function standIn(
  controller: Module['controller'],
  name: string,
  buses: BusKind[],
  width: number,
  height: number,
): Module {
  const colors = { background: '#0b0c0f', off: '#171b22', on: '#e6ebf2' };
  const supply = { vddMin: 1.2, vddMax: 5.5, inputLow: { ofVdd: 0.3 }, inputHigh: { ofVdd: 0.7 } };
  return {
    id: controller,
    name,
    controller,
    buses,
    defaultVdd: 3.3,
    glass: { width, height, dot: [0.15, 0.15], pitch: [0.15, 0.15], colors },
    tables: buses.map((bus) => ({ bus, ...supply, section: 'no datasheet', limits: [] })),
  };
}

export const anyTft = standIn('any-tft', 'Any colour TFT', ['serial', '80'], 320, 480);
export const anyPaged = standIn('any-paged', 'Any paged display', ['serial', 'i2c', '80', '68'], 128, 64);
export const anyBus = standIn(
  'any-bus',
  'Any display bus',
  ['serial', 'i2c', '80', '68'],
  UNSIZED.width,
  UNSIZED.height,
);
export const STAND_INS = [anyTft, anyPaged, anyBus];

/** The far corner of the windows that were written to, in portrait terms; and MADCTL and the inversion at the end. */
export function surveyTft(transfers: Transfers): { width: number; height: number; access: number; inverts: boolean } {
  const { flags, values, count } = transfers;
  const survey = { width: 0, height: 0, access: 0, inverts: false };
  const ends = new Map<number, number[]>();
  for (let step = flags.indexOf(0); step >= 0 && step < count; step = flags.indexOf(0, step + 1)) {
    const code = values[step];
    if (code === CODE.MADCTL) survey.access = values[step + 1];
    if (code === CODE.INVON || code === CODE.INVOFF) survey.inverts = code === CODE.INVON;
    if (code === CODE.CASET || code === CODE.RASET) ends.set(code, wordsOf([...values.subarray(step + 1, step + 5)]));
    if (code !== CODE.RAMWR) continue;
    const [[left = 0, right = -1], [top = 0, bottom = -1]] = [ends.get(CODE.CASET) ?? [], ends.get(CODE.RASET) ?? []];
    const { bytes, isEnded } = lengthAfter(transfers, step);
    // A window that gets less than a row may be a slip, or left open on purpose.
    if (left > right || top > bottom || Math.max(right, bottom) >= LARGEST_TFT || (isEnded && bytes <= right - left))
      continue;
    const [across, down] = survey.access & MADCTL.MV ? [bottom, right] : [right, bottom];
    [survey.width, survey.height] = [Math.max(survey.width, across + 1), Math.max(survey.height, down + 1)];
  }
  return survey;
}

/** The driver is assumed to be right: its picture is upright, and its colours true. */
function fittedTft(transfers: Transfers): Module {
  const { width, height, access, inverts } = surveyTft(transfers);
  const size = width ? { width, height } : anyTft.glass;
  const [x, y] = [Boolean(access & MADCTL.MX) !== Boolean(access & MADCTL.MV), Boolean(access & MADCTL.MY)];
  return {
    ...anyTft,
    glass: { ...anyTft.glass, ...size, mirror: x ? (y ? 'xy' : 'x') : y ? 'y' : 'none' },
    board: { ram: [size.width, size.height], filter: access & MADCTL.BGR ? 'bgr' : 'rgb', inverts },
  };
}

function fittedPaged(transfers: Transfers): Module {
  const context = {
    ...anyPaged.glass,
    board: {},
    flips: { x: false, y: false },
    vdd: 0,
    options: {},
    probed: 0,
    transfers,
  };
  const { ram } = play(controllerOf(anyPaged), { ...context, bus: 'serial' }, new FindingLog(0, false)).finalState;
  const written = [...ram.keys()].filter((address) => ram[address] !== UNKNOWN_BYTE);
  if (written.length === 0) return anyPaged;
  const columns = written.map((address) => address % COLUMNS);
  const [columnOffset, pages] = [Math.min(...columns), Math.floor(Math.max(...written) / COLUMNS) + 1];
  const panel = { ...anyPaged.glass, width: Math.max(...columns) + 1 - columnOffset, height: 8 * pages };
  return { ...anyPaged, glass: panel, board: { columnOffset } };
}

function fittedBus(module: Module, transfers: Transfers, options: OptionValues): Module {
  const layout = pictureIn(transfers, options)?.layout;
  return layout ? { ...module, glass: { ...module.glass, width: layout.width, height: layout.height } } : module;
}

/** Any other module stays as it is. */
export function fittedTo(module: Module, transfers: () => Transfers, options: OptionValues): Module {
  // A module file that only adds limits to any-bus has no size of its own either.
  if (module.controller === anyBus.controller && isUnsized(module.glass))
    return fittedBus(module, transfers(), options);
  return module === anyTft ? fittedTft(transfers()) : module === anyPaged ? fittedPaged(transfers()) : module;
}

/** For detection, which asks whether a chip with no model was sent a picture. */
export { pictureIn };
export type { Layout } from '../controllers/chips/any/packing.ts';
