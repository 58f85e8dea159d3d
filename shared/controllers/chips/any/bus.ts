// Commands and data on any bus, for a chip of which nothing more is known.
import { hex } from '../../../base/text.ts';
import { controlByteLink } from '../../../bus/control-byte.ts';
import { parallelLink, serialLink, threeWireLink } from '../../../bus/links.ts';
import { partialByte } from '../../../bus/rules.ts';
import { EVENT, READ, RS_HIGH } from '../../../bus/transfers.ts';
import { CHECK_TRIMMER } from '../../kit/bench-checks.ts';
import { EVENT_OP } from '../../kit/common.ts';
import type { Controller, Op } from '../../kit/controller.ts';
import { blankScreen, PIXEL_UNKNOWN } from '../../kit/screen.ts';

const byteOp = (name: string, kind: Op['kind']): Op => ({ name, kind, words: ({ byte }) => `${name} ${hex(byte)}` });
const OPS = [
  EVENT_OP,
  byteOp('Command', 'command'),
  byteOp('Data', 'data'),
  byteOp('Status', 'poll'),
  byteOp('Read', 'read'),
];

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
  options: [],
  rules: [],
  benchChecks: CHECK_TRIMMER,
  statusFlags: {},
  pinNames: /^$/,
  facts: {},
  plausibility: () => 0,
  createModel: ({ transfers: { flags, values, unknown }, width, height }) => ({
    ops: OPS,
    assumptions: ['A byte that is sent with RS (DC) low is assumed to be a command.'],
    initialState: () => ({ ram: new Uint16Array(), assumed: 0 }),
    apply(_, step, { log }) {
      if (flags[step] & EVENT) return log.record(step, 0, 0, flags[step]);
      log.record(
        step,
        1 + Number(Boolean(flags[step] & RS_HIGH)) + (flags[step] & READ ? 2 : 0),
        values[step],
        -1,
        unknown[step],
      );
    },
    review: () => undefined,
    render() {
      const screen = blankScreen(width, height, true);
      screen.dots.fill(PIXEL_UNKNOWN);
      return screen;
    },
    addressesAt: () => [],
    describeAddress: () => 'an unknown address',
    registers: () => [],
    memories: () => [],
    whyBlank: () => undefined,
  }),
};
