// A finished diagram, in pixels. The report and the window draw the same one.
import type { TimingStatus } from '../../analysis/timing-summary.ts';
import type { Occurrence } from '../../findings/rule.ts';
import type { Interval } from '../../timing/intervals.ts';
import type { Cycle } from './edges.ts';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** A line of text, centred in its box. */
export interface Label extends Box {
  text: string;
  size: number;
  middle: number;
  baseline: number;
}

export type Tone = TimingStatus | 'warning' | 'no limit';

/** What an arrow says. */
export interface Reading {
  symbol: string;
  interval: Interval;
  tone: Tone;
  /** The sign, the symbol and the limit. */
  heading: string;
  /** The worst value. Empty for a module with no capture. */
  value: string;
  /** All of it in words, for a tooltip and a screen reader. */
  description: string;
  worst?: Occurrence;
}

/** The edge at which an arrow ends. */
export interface End {
  line: string;
  x: number;
}

export interface Arrow extends Reading {
  from: End;
  to: End;
  /** SVG paths: the dimension line, its two heads, and the thin lines from its ends to the edges. */
  shaft: string;
  heads: string;
  guides: string;
  labels: Label[];
  /** Encloses the dimension line and the labels. */
  box: Box;
}

export interface DrawnLine {
  name: Label;
  /** SVG paths: the line itself, and the stretches in which its level does not matter. */
  outline: string;
  shaded: string;
  notes: Label[];
}

export interface Drawing {
  width: number;
  height: number;
  lines: DrawnLine[];
  /** An SVG path: the marks where clocks are left out. */
  breaks: string;
  arrows: Arrow[];
}

export interface Diagram extends Drawing {
  /** Unique among the diagrams of one call. */
  id: string;
  cycle: Cycle;
  /** A word or two, for a button. */
  name: string;
  title: string;
}

/** Text is measured without a browser, so it is set in fonts that share their widths. */
export const FONT = 'Arial, Helvetica, "Liberation Sans", sans-serif';

/** In ems, rounded up. Signs may come from another font, and get a whole em. */
const WIDTHS: [RegExp, number][] = [
  [/[ .,/ijlftI]/, 0.3],
  [/[r()-]/, 0.35],
  [/[mwMW]/, 0.95],
  [/[a-z\d_?–µ≥≤]/, 0.58],
  [/[A-Z]/, 0.74],
];

export function widthOf(text: string, size: number): number {
  const ems = [...text].map((letter) => WIDTHS.find(([letters]) => letters.test(letter))?.[1] ?? 1);
  return Math.ceil(size * ems.reduce((sum, em) => sum + em, 0));
}

export function labelAt(text: string, size: number, middle: number, top: number): Label {
  const width = widthOf(text, size);
  return { text, size, middle, baseline: top + 0.8 * size, x: middle - width / 2, y: top, width, height: size };
}
