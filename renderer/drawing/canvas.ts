export const LANE_COLOURS = ['lane1', 'lane2', 'lane3', 'lane4', 'lane5', 'lane6'] as const;
export type LaneColour = (typeof LANE_COLOURS)[number];

const COLOURS = [
  ...LANE_COLOURS,
  'panel',
  'sunken',
  'line',
  'grid',
  'text',
  'muted',
  'accent',
  'selected',
  'error',
  'warning',
  'pass',
  'unresolved',
  'trace',
  'command',
  'data',
  'read',
  'cursor',
] as const;
export type Colours = Record<(typeof COLOURS)[number], string>;

export interface Pen {
  context: CanvasRenderingContext2D;
  colours: Colours;
  width: number;
  height: number;
}

const themes = new Map<boolean, Colours & { mono: string }>();

/** Clears a canvas, sized for the screen's density. `isDark` is asked for so that a caller redraws when it changes. */
export function penFor(canvas: HTMLCanvasElement, width: number, height: number, isDark: boolean): Pen | undefined {
  const context = canvas.getContext('2d');
  if (!context || width < 1 || height < 1) return undefined;
  const read = (name: string): string => getComputedStyle(canvas).getPropertyValue(`--${name}`);
  const colours =
    themes.get(isDark) ??
    ({ ...Object.fromEntries(COLOURS.map((name) => [name, read(name)])), mono: read('mono') } as Colours & {
      mono: string;
    });
  themes.set(isDark, colours);
  const [across, down] = [width, height].map((length) => Math.round(length * devicePixelRatio));
  if (canvas.width !== across || canvas.height !== down) [canvas.width, canvas.height] = [across, down];
  context.reset();
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = `11px ${colours.mono}`;
  context.textBaseline = 'middle';
  return { context, colours, width, height };
}

export function box(
  { context }: Pen,
  colour: string,
  x: number,
  y: number,
  width: number,
  height: number,
  alpha = 1,
): void {
  context.globalAlpha = alpha;
  context.fillStyle = colour;
  context.fillRect(x, y, width, height);
  context.globalAlpha = 1;
}

export function write(
  { context }: Pen,
  colour: string,
  text: string,
  x: number,
  y: number,
  align: CanvasTextAlign = 'left',
): void {
  context.fillStyle = colour;
  context.textAlign = align;
  context.fillText(text, x, y + 0.5);
}

export function dashed({ context }: Pen, colour: string, x: number, top: number, bottom: number): void {
  context.fillStyle = colour;
  for (let y = top; y < bottom; y += 7) context.fillRect(x, y, 1, 4);
}

export function triangle({ context }: Pen, colour: string, ...corners: [number, number][]): void {
  context.fillStyle = colour;
  context.beginPath();
  for (const [x, y] of corners) context.lineTo(x, y);
  context.fill();
}

/** The longest of `labels` that fits. */
export function fitting({ context }: Pen, labels: string[], room: number): string | undefined {
  return labels.find((label) => label.length * 4 < room && context.measureText(label).width <= room);
}
