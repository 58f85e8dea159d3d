// The ways in which bytes hold pixels.
export interface Packing {
  /** As the option gives it. */
  id: string;
  /** Whether a byte's pixels lie above each other, and not side by side. */
  isPaged: boolean;
  bits: number;
  /** Whether the first pixel is in a byte's high bits. At 16 bits: whether a pixel's high byte comes first. */
  isHighFirst: boolean;
}

export const RGB565 = 16;

export const PACKING_IDS = [
  'rows-1-msb',
  'rows-1-lsb',
  'rows-2-msb',
  'rows-2-lsb',
  'rows-4-msb',
  'rows-4-lsb',
  'rows-16-msb',
  'rows-16-lsb',
  'pages-1-lsb',
  'pages-1-msb',
  'pages-2-lsb',
  'pages-2-msb',
  'pages-4-lsb',
  'pages-4-msb',
] as const;

export const PACKINGS: Packing[] = PACKING_IDS.map((id) => {
  const [direction, bits, first] = id.split('-');
  return { id, isPaged: direction === 'pages', bits: Number(bits), isHighFirst: first === 'msb' };
});

export interface Layout {
  packing: Packing;
  /** In pixels. A row's last byte may have bits to spare. */
  width: number;
  height: number;
}

/** The bytes in a row, or in a page. */
export const strideOf = ({ isPaged, bits }: Packing, width: number): number =>
  isPaged ? width : Math.ceil((width * bits) / 8);

export const widthOf = ({ isPaged, bits }: Packing, stride: number): number => (isPaged ? stride : (8 * stride) / bits);

/** The rows of pixels in one stride. */
export const rowsInStride = ({ isPaged, bits }: Packing): number => (isPaged ? 8 / bits : 1);

export const bytesIn = ({ packing, width, height }: Layout): number =>
  strideOf(packing, width) * Math.ceil(height / rowsInStride(packing));

/** Where in its byte a pixel lies, by its place along the row or down the pages. */
export function shiftOf({ bits, isHighFirst }: Packing, place: number): number {
  const fromLow = (place * bits) & 7;
  return isHighFirst ? 8 - bits - fromLow : fromLow;
}

/** The first byte of a pixel. */
export const addressOf = ({ packing, width }: Layout, x: number, y: number): number =>
  packing.isPaged ? ((y * packing.bits) >> 3) * width + x : y * strideOf(packing, width) + ((x * packing.bits) >> 3);

export function describeLayout({ packing: { id, isPaged, bits, isHighFirst }, width, height }: Layout): string {
  const end = isHighFirst ? 'high' : 'low';
  const order =
    bits === RGB565
      ? `RGB565 with the ${end} byte first`
      : `the ${isPaged ? 'top' : 'left'} pixel in the ${end} bit${bits > 1 ? 's' : ''}`;
  return `${width}x${height} in ${isPaged ? 'pages' : 'rows'}, ${bits} bit${bits > 1 ? 's' : ''} a pixel, ${order} (--width ${width} --packing ${id})`;
}
