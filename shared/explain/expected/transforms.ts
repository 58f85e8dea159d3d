// The ways in which firmware turns the picture that it means into another. Of two that fit alike, the earlier is reported.
import { range } from '../../base/arrays.ts';
import { counted } from '../../base/text.ts';
import type { Size } from '../../controllers/kit/controller.ts';
import type { Symptom } from '../../findings/fault.ts';
import { turnedSize } from '../../picture/turn.ts';
import { NONE, type Reader, type View, viewOf } from './view.ts';

export interface Display {
  isColour: boolean;
  isPaged: boolean;
  /** The pixels of a row that one byte holds, where the bytes lie along the rows. */
  byteWidth: number;
}

export interface Words {
  title: string;
  says: string;
  fix: string;
}

export interface Transform {
  id: string;
  /** Decides what it is paired with; see `search.ts`. */
  kind: 'colour' | 'turn' | 'order' | 'stride' | 'shift';
  suits?(display: Display): boolean;
  /** The amounts to try. Those of a shift are found by `likelyPlaces`. */
  amounts?(size: Size, display: Display): number[][];
  /** Left out: that of the picture which was meant. */
  size?(size: Size, amounts: number[]): Size;
  /** What the screen shows, if `meant` is what it should show. */
  shows(meant: View, amounts: number[]): Reader;
  /** The same thing as a symptom, for which a controller may have a setting. */
  symptoms?: Symptom[];
  words: Words | ((amounts: number[], size: Size) => Words);
}

export interface Step {
  transform: Transform;
  amounts: number[];
}

const PAGE = 8;
const inColour = ({ isColour }: Display): boolean => isColour;
const inMonochrome = ({ isColour }: Display): boolean => !isColour;
const modulo = (value: number, length: number): number => ((value % length) + length) % length;
const roundedUp = (length: number, unit: number): number => Math.ceil(length / unit) * unit;
const inWholeBytes = ({ width, height }: Size): Size => ({ width: roundedUp(width, 8), height });
const inWholePages = ({ width, height }: Size): Size => ({ width, height: roundedUp(height, PAGE) });
const onItsSide = (size: Size): Size => turnedSize(size, 1);

const recoloured =
  (change: (value: number, amounts: number[]) => number): Transform['shows'] =>
  ({ at }, amounts) =>
  (x, y) => {
    const value = at(x, y);
    return value === NONE ? NONE : change(value, amounts);
  };

const CHANNELS = ['red', 'green', 'blue'];
const CHANNEL_SHIFTS = [11, 6, 0];
/** `order` gives the channel that red, green and blue each show. */
function withChannels(colour: number, order: number[]): number {
  const channel = (shown: number): number => ((colour >> CHANNEL_SHIFTS[order[shown]]) & 31) << CHANNEL_SHIFTS[shown];
  return channel(0) | channel(1) | channel(2);
}

/** From half of the width to twice it, the nearest first. */
const otherLengths = ({ width }: Size): number[][] =>
  range(width, 1)
    .flatMap((step) => [width + step, width - step])
    .filter((length) => 2 * length >= width)
    .map((length) => [length]);

/** The second amount is the height of a row: one pixel, or a page. */
const strides = (size: Size, { isColour }: Display): number[][] =>
  otherLengths(size).flatMap(([length]) => (isColour ? [1] : [1, PAGE]).map((band) => [length, band]));

/** Pours rows of `from` pixels into rows of `to` pixels. */
const poured =
  ({ at }: View, from: number, to: number, band: number): Reader =>
  (x, y) => {
    const index = Math.floor(y / band) * to + x;
    return at(index % from, Math.floor(index / from) * band + (y % band));
  };

const rowsOrPages = (band: number): string => (band === PAGE ? 'pages' : 'rows');

function describeShift([right, down]: number[]): string {
  const parts = [
    right && `${counted(Math.abs(right), 'pixel')} to the ${right > 0 ? 'right' : 'left'}`,
    down && `${counted(Math.abs(down), 'pixel')} ${down > 0 ? 'down' : 'up'}`,
  ];
  return parts.filter(Boolean).join(' and ');
}

function shiftWords(amounts: number[], edge = ''): Words {
  const changes = amounts.flatMap((amount, axis) =>
    amount
      ? `${amount > 0 ? `subtract ${amount} from` : `add ${-amount} to`} every ${axis ? 'y (row)' : 'x (column)'}`
      : [],
  );
  return {
    title: 'The picture is shifted',
    says: `The picture lies ${describeShift(amounts)}.${edge}`,
    fix: `In the driver’s offsets or in the drawing code, ${changes.join(', and ')}.`,
  };
}

export const TRANSFORMS: Transform[] = [
  {
    id: 'negative',
    kind: 'colour',
    amounts: (_, { isColour }) => [[isColour ? 0xffff : 1]],
    shows: recoloured((value, [bits]) => value ^ bits),
    symptoms: ['inverted'],
    words: {
      title: 'The picture is inverted',
      says: 'The screen shows the negative of the picture.',
      fix: 'Invert every byte of the picture, or export the picture with the opposite polarity.',
    },
  },
  {
    id: 'red-blue',
    kind: 'colour',
    suits: inColour,
    shows: recoloured((colour) => withChannels(colour, [2, 1, 0])),
    symptoms: ['red-blue-swapped'],
    words: {
      title: 'Red and blue are swapped',
      says: 'Each pixel has its red and its blue exchanged.',
      fix: 'Exchange red and blue where the colours are packed (RGB or BGR).',
    },
  },
  {
    id: 'pixel-bytes',
    kind: 'colour',
    suits: inColour,
    shows: recoloured((colour) => (colour >> 8) | ((colour & 0xff) << 8)),
    words: {
      title: 'The bytes of each pixel are swapped',
      says: 'The firmware sends the two bytes of each pixel in the opposite order.',
      fix: 'Send the high byte of each pixel first, or switch the driver’s byte swapping.',
    },
  },
  {
    id: 'channels',
    kind: 'colour',
    suits: inColour,
    amounts: () => [
      [1, 0, 2],
      [0, 2, 1],
      [1, 2, 0],
      [2, 0, 1],
    ],
    shows: recoloured(withChannels),
    words: (order) => ({
      title: 'The colour channels are in another order',
      says: `The colours are sent in the order ${order.map((channel) => CHANNELS[channel]).join(', ')}.`,
      fix: 'Pack each pixel as red, green, blue.',
    }),
  },
  {
    id: 'mirror-x',
    kind: 'turn',
    shows:
      ({ at, width }) =>
      (x, y) =>
        at(width - 1 - x, y),
    symptoms: ['mirrored'],
    words: {
      title: 'The picture is mirrored',
      says: 'Left and right are exchanged.',
      fix: 'Send the columns in the opposite order.',
    },
  },
  {
    id: 'mirror-y',
    kind: 'turn',
    shows:
      ({ at, height }) =>
      (x, y) =>
        at(x, height - 1 - y),
    symptoms: ['mirrored', 'upside-down'],
    words: {
      title: 'The picture is mirrored from top to bottom',
      says: 'Top and bottom are exchanged.',
      fix: 'Send the rows in the opposite order. A BMP file stores its bottom row first.',
    },
  },
  {
    id: 'half-turn',
    kind: 'turn',
    shows:
      ({ at, width, height }) =>
      (x, y) =>
        at(width - 1 - x, height - 1 - y),
    symptoms: ['upside-down'],
    words: {
      title: 'The picture is upside down',
      says: 'The picture is rotated by 180°.',
      fix: 'Change the driver’s rotation by 180°.',
    },
  },
  {
    id: 'quarter-turn',
    kind: 'turn',
    amounts: () => [[1], [3]],
    size: onItsSide,
    shows:
      ({ at, width, height }, [turns]) =>
      (x, y) =>
        turns === 1 ? at(y, height - 1 - x) : at(width - 1 - y, x),
    words: ([turns]) => ({
      title: 'The picture is rotated',
      says: `The picture is rotated by 90° ${turns === 1 ? 'clockwise' : 'anticlockwise'}.`,
      fix: `Change the driver’s rotation by 90° ${turns === 1 ? 'anticlockwise' : 'clockwise'}.`,
    }),
  },
  {
    id: 'transposed',
    kind: 'turn',
    size: onItsSide,
    shows:
      ({ at }) =>
      (x, y) =>
        at(y, x),
    words: {
      title: 'Rows and columns are exchanged',
      says: 'Each row of the picture is drawn as a column.',
      fix: 'Exchange x and y in the drawing code, or in the export of the picture.',
    },
  },
  {
    id: 'bits-down',
    kind: 'order',
    suits: inMonochrome,
    size: inWholePages,
    shows:
      ({ at }) =>
      (x, y) =>
        at(x, y ^ 7),
    words: {
      title: 'The bit order is reversed',
      says: 'Each page of 8 rows is upside down, so the bits of each byte are in the opposite order.',
      fix: 'Reverse the bits of each byte, or export the picture with the other bit at the top (LSB or MSB).',
    },
  },
  {
    id: 'bits-across',
    kind: 'order',
    // If all 8 bits of a 6-pixel byte are reversed, only 4 of its pixels stay in view.
    amounts: (_, { byteWidth }) =>
      byteWidth === 6
        ? [
            [6, 6],
            [6, 4],
            [8, 8],
          ]
        : [[8, 8]],
    size: ({ width, height }, [unit]) => ({ width: roundedUp(width, unit), height }),
    shows:
      ({ at }, [unit, kept]) =>
      (x, y) =>
        x % unit < kept ? at(x + kept - 1 - 2 * (x % unit), y) : NONE,
    words: ([unit]) => ({
      title: 'The bit order is reversed',
      says: `Each group of ${unit} pixels in a row is mirrored, so the bits of each byte are in the opposite order.`,
      fix: `Reverse the ${unit} bits of each byte, or export the picture with the other bit on the left (MSB or LSB). An XBM file has the LSB on the left.`,
    }),
  },
  {
    id: 'nibbles',
    kind: 'order',
    suits: inMonochrome,
    amounts: () => [
      [4, 0],
      [0, 4],
    ],
    shows:
      ({ at }, [across, down]) =>
      (x, y) =>
        at(x ^ across, y ^ down),
    words: {
      title: 'The nibbles of each byte are swapped',
      says: 'The upper and the lower four bits of each byte are exchanged.',
      fix: 'Exchange the nibbles where the bytes are packed or sent.',
    },
  },
  {
    id: 'exchanged-pages',
    kind: 'order',
    suits: ({ isPaged }) => isPaged,
    amounts: () => [[2], [4]],
    shows:
      ({ at }, [pages]) =>
      (x, y) =>
        at(x, y ^ (PAGE * (pages - 1))),
    words: ([pages]) => ({
      title: 'Pages are exchanged',
      says:
        pages === 2
          ? 'Neighbouring pages of 8 rows are exchanged: 0 with 1, 2 with 3, and so on.'
          : 'In each group of 4 pages of 8 rows, the pages are in the opposite order.',
      fix: `Check the page number that is sent before each page. If the buffer holds each column in ${PAGE * pages}-bit words, take their bytes in the other order.`,
    }),
  },
  {
    id: 'word-bytes',
    kind: 'order',
    suits: inMonochrome,
    amounts: (_, { isPaged }) => [
      [16, 8, 0],
      [32, 24, 0],
      [16, 1, 0],
      [32, 3, 0],
      ...(isPaged
        ? []
        : [
            [16, 0, 8],
            [32, 0, 24],
          ]),
    ],
    shows:
      ({ at }, [, across, down]) =>
      (x, y) =>
        at(x ^ across, y ^ down),
    words: ([bits]) => ({
      title: 'The byte order is reversed',
      says: `The bytes of each ${bits}-bit word are in the opposite order.`,
      fix: 'Keep and send the picture as single bytes, or swap the bytes of each word.',
    }),
  },
  {
    id: 'pixel-pairs',
    kind: 'order',
    suits: inColour,
    shows:
      ({ at }) =>
      (x, y) =>
        at(x ^ 1, y),
    words: {
      title: 'Neighbouring pixels are swapped',
      says: 'The two pixels of each 32-bit word are in the opposite order.',
      fix: 'Send the picture in units of 8 or 16 bits, or swap the halves of each word.',
    },
  },
  {
    id: 'row-bytes',
    kind: 'order',
    suits: inMonochrome,
    amounts: (_, { byteWidth }) => [[byteWidth]],
    shows:
      ({ at, width }, [unit]) =>
      (x, y) =>
        at(roundedUp(width, unit) - unit - x + 2 * (x % unit), y),
    words: {
      title: 'The byte order of each row is reversed',
      says: 'The bytes of each row run from right to left.',
      fix: 'Send the leftmost byte of each row first.',
    },
  },
  {
    id: 'pages',
    kind: 'order',
    suits: inMonochrome,
    size: inWholePages,
    shows:
      ({ at, height }) =>
      (x, y) =>
        at(x, roundedUp(height, PAGE) - PAGE - y + 2 * (y % PAGE)),
    words: {
      title: 'The page order is reversed',
      says: 'The pages of 8 rows run from the bottom to the top.',
      fix: 'Number the pages from the other end.',
    },
  },
  {
    id: 'halves',
    kind: 'order',
    amounts: () => [
      [1, 0],
      [0, 1],
    ],
    shows:
      ({ at, width, height }, [across, down]) =>
      (x, y) =>
        at((x + across * (width >> 1)) % width, (y + down * (height >> 1)) % height),
    words: ([across]) => ({
      title: 'The halves of the picture are swapped',
      says: `The ${across ? 'left and the right' : 'upper and the lower'} half are exchanged.`,
      fix: 'Exchange the addresses of the halves. If each half has its own chip, exchange the chip selects.',
    }),
  },
  {
    id: 'rows-as-pages',
    kind: 'order',
    suits: inMonochrome,
    size: inWholePages,
    shows:
      ({ at, width }) =>
      (x, y) => {
        const [byte, rowBytes] = [(y >> 3) * width + x, Math.ceil(width / 8)];
        return at(8 * (byte % rowBytes) + 7 - (y & 7), Math.floor(byte / rowBytes));
      },
    words: {
      title: 'Rows are sent where pages are due',
      says: 'The picture is packed row by row, in horizontal bytes. The display takes each byte as a column of 8 pixels.',
      fix: 'Export the picture with vertical bytes, page by page, or draw it with a function that converts it.',
    },
  },
  {
    id: 'pages-as-rows',
    kind: 'order',
    suits: inMonochrome,
    size: inWholeBytes,
    shows:
      ({ at, width }) =>
      (x, y) => {
        const byte = y * Math.ceil(width / 8) + (x >> 3);
        return at(byte % width, PAGE * Math.floor(byte / width) + 7 - (x & 7));
      },
    words: {
      title: 'Pages are sent where rows are due',
      says: 'The picture is packed in pages, in vertical bytes. Each byte is drawn as 8 pixels of a row.',
      fix: 'Export the picture with horizontal bytes, row by row.',
    },
  },
  {
    id: 'columns-first',
    kind: 'order',
    suits: inMonochrome,
    amounts: () => [[1], [0]],
    size: inWholePages,
    shows:
      ({ at, width, height }, [isPackedDown]) =>
      (x, y) => {
        const pages = Math.ceil(height / PAGE);
        const byte = isPackedDown ? (y >> 3) * width + x : x * pages + (y >> 3);
        return isPackedDown
          ? at(Math.floor(byte / pages), PAGE * (byte % pages) + (y & 7))
          : at(byte % width, PAGE * Math.floor(byte / width) + (y & 7));
      },
    words: ([isPackedDown]) => {
      const [packed, drawn] = isPackedDown
        ? ['column by column', 'page by page']
        : ['page by page', 'column by column'];
      return {
        title: 'The byte order does not suit the addressing mode',
        says: `The bytes of the picture are stored ${packed}, but drawn ${drawn}.`,
        fix: `Send the bytes ${drawn}, or change the addressing mode.`,
      };
    },
  },
  {
    id: 'shift',
    kind: 'shift',
    shows:
      ({ at }, [right, down]) =>
      (x, y) =>
        at(x - right, y - down),
    words: (amounts) => shiftWords(amounts),
  },
  {
    id: 'wrapped-shift',
    kind: 'shift',
    shows:
      ({ at, width, height }, [right, down]) =>
      (x, y) =>
        at(modulo(x - right, width), modulo(y - down, height)),
    words: (amounts) => shiftWords(amounts, ' What leaves at one edge wraps round to the opposite edge.'),
  },
  {
    id: 'late-start',
    kind: 'shift',
    amounts: (_, { isColour }) => (isColour ? [[1]] : [[1], [PAGE]]),
    shows:
      ({ at, width }, [right, down, band]) =>
      (x, y) =>
        at(modulo(x - right, width), y - down + band * Math.floor((x - right) / width)),
    words: ([right, down, band]) => ({
      title: 'The picture is shifted',
      says: `The picture lies ${describeShift([right, down])}, and its ${rowsOrPages(band)} wrap into each other.`,
      fix: 'Set the address before each frame, and send the buffer from its first pixel, with no header.',
    }),
  },
  {
    id: 'buffer-stride',
    kind: 'stride',
    amounts: strides,
    shows: (meant, [length, band]) => poured(meant, length, meant.width, band),
    words: ([length, band], { width }) => ({
      title: 'The row length (stride) is wrong',
      says: `The buffer has ${rowsOrPages(band)} of ${length} pixels, but they are drawn as ${rowsOrPages(band)} of ${width}.`,
      fix: `Make the buffer ${width} pixels wide, or send its ${rowsOrPages(band)} one at a time, each to its own address.`,
    }),
  },
  {
    id: 'window-stride',
    kind: 'stride',
    amounts: strides,
    size: ({ width, height }, [length, band]) => ({
      width: length,
      height: roundedUp((width * height) / length, band),
    }),
    shows: (meant, [length, band]) => poured(meant, meant.width, length, band),
    words: ([length, band], { width }) => ({
      title: 'The row length (stride) is wrong',
      says: `The picture has ${rowsOrPages(band)} of ${width} pixels, but they are drawn as ${rowsOrPages(band)} of ${length}.`,
      fix: `Set the width of the window or of the area to ${width} pixels. A window’s end address is its last column, not the one after it.`,
    }),
  },
];

export const transformed = (meant: View, steps: Step[]): View =>
  steps.reduce(
    (view, { transform, amounts }) => viewOf(transform.size?.(view, amounts) ?? view, transform.shows(view, amounts)),
    meant,
  );

export const wordsOf = ({ transform: { words }, amounts }: Step, size: Size): Words =>
  typeof words === 'function' ? words(amounts, size) : words;

export const symptomsOfTransform = ({ kind, symptoms = [] }: Transform): Symptom[] =>
  kind === 'shift' ? ['shifted'] : symptoms;
