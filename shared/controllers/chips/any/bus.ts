// Commands and data on any bus, for a chip of which nothing more is known. Data that holds a picture is drawn.
import { hex } from '../../../base/text.ts';
import { controlByteLink } from '../../../bus/control-byte.ts';
import { parallelLink, serialLink, threeWireLink } from '../../../bus/links.ts';
import { partialByte } from '../../../bus/rules.ts';
import { EVENT, READ, RS_HIGH } from '../../../bus/transfers.ts';
import { CHECK_TRIMMER } from '../../kit/bench-checks.ts';
import { EVENT_OP } from '../../kit/common.ts';
import type { Controller, Model, ModelContext, Op, Size } from '../../kit/controller.ts';
import { unknownRam } from '../../kit/screen.ts';
import { PACKING, POLARITY, WIDTH } from './options.ts';
import { bytesIn, describeLayout, strideOf } from './packing.ts';
import { type Picture, pictureIn } from './picture.ts';
import { addressesAt, render } from './render.ts';

/** The panel until a picture gives its size. */
export const UNSIZED = { width: 64, height: 16 };
export const isUnsized = ({ width, height }: Size): boolean => width === UNSIZED.width && height === UNSIZED.height;

const byteOp = (name: string, kind: Op['kind']): Op => ({ name, kind, words: ({ byte }) => `${name} ${hex(byte)}` });
const OPS = [
  EVENT_OP,
  byteOp('Command', 'command'),
  byteOp('Data', 'data'),
  byteOp('Status', 'poll'),
  byteOp('Read', 'read'),
  { ...byteOp('Data', 'data'), writes: 1 },
];
const BYTES_IN_A_LINE = 16;
const PIXEL_DATA = OPS.length - 1;

/** A module file's panel gives the width, unless it was fitted to this very picture. */
function pictureOn(context: ModelContext): Picture | undefined {
  const { transfers, options, width } = context;
  const picture = pictureIn(transfers, options);
  if (picture?.layout.width === width || options.width) return picture;
  return isUnsized(context) ? undefined : pictureIn(transfers, { ...options, width });
}

function createModel(context: ModelContext): Model {
  const { flags, values, unknown, count } = context.transfers;
  const { layout, frames = [] } = pictureOn(context) ?? {};
  const [size, stride] = layout ? [bytesIn(layout), strideOf(layout.packing, layout.width)] : [0, 0];
  const addresses = new Int32Array(count).fill(-1);
  for (const { steps, start } of frames) steps.forEach((step, at) => (addresses[step] = (start + at) % size));
  return {
    ops: OPS,
    assumptions: [
      context.bus === 'i2c'
        ? 'A control byte with bit 6 at 0 is assumed to announce commands, as on the SSD1306.'
        : 'A byte that is sent with RS (DC) low is assumed to be a command.',
    ],
    guessedLayout: layout && describeLayout(layout),
    initialState: () => ({ ram: unknownRam(size), assumed: 0 }),
    apply({ ram }, step, { log }) {
      if (flags[step] & EVENT) return log.record(step, 0, 0, flags[step]);
      const address = addresses[step];
      if (address >= 0) ram[address] = values[step] | (unknown[step] << 8);
      const op = address >= 0 ? PIXEL_DATA : 1 + Number(Boolean(flags[step] & RS_HIGH)) + (flags[step] & READ ? 2 : 0);
      log.record(step, op, values[step], address, unknown[step]);
    },
    review: () => undefined,
    render: ({ ram }) => render(ram, layout, context, context.options.polarity === 'inverted'),
    addressesAt: (_, x, y) => addressesAt(layout, x, y),
    describeAddress: (address) =>
      layout && address >= 0
        ? `${layout.packing.isPaged ? 'page' : 'row'} ${Math.floor(address / stride)}, byte ${address % stride}`
        : 'an unknown address',
    registers: () => [],
    memories: () =>
      layout
        ? [{ name: 'Frame buffer', start: 0, shownStart: 0, length: size, perRow: Math.min(stride, BYTES_IN_A_LINE) }]
        : [],
    whyBlank: () => undefined,
  };
}

export const anyBus: Controller = {
  name: 'no model',
  standsIn: 'list',
  links: [
    serialLink({ partialByte: partialByte('') }),
    threeWireLink({ partialByte: partialByte('') }),
    controlByteLink([0x3c, 0x3d, 0x3e, 0x3f], 'I²C', 'Check the driver’s I²C address.'),
    parallelLink('80'),
    parallelLink('68'),
  ],
  canDrive: () => true,
  commandLevel: 0,
  rating: { supply: Infinity, section: '' },
  options: [WIDTH, PACKING, POLARITY],
  rules: [],
  benchChecks: CHECK_TRIMMER,
  statusFlags: {},
  pinNames: /^$/,
  facts: {},
  plausibility: () => 0,
  createModel,
};
