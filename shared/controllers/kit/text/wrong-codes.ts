// Bytes that a string holds and the display's ROM does not mean: line endings, and UTF-8.
import { range } from '../../../base/arrays.ts';
import { hex, listed } from '../../../base/text.ts';
import type { Diagnosis } from '../../../findings/diagnosis.ts';
import { type TextLayer, textOf, type TextRun } from './layer.ts';

const [LF, CR] = [0x0a, 0x0d];
const LATIN_DEGREE = 0xb0;
const FEWEST_FOREIGN_LETTERS = 3;
/** Latin, Greek and Cyrillic letters, punctuation, arrows and signs: what people paste into their strings. */
const LIKELY_CHARACTER = /^[\u00a0-\u017f\u0391-\u045f\u2010-\u2265\u2580-\u2665]$/;

const cellsOf = (layer: TextLayer, { address }: TextRun, indexes: number[]) =>
  indexes.flatMap((index) => layer.placeOf(address + index) ?? []);

export function lineEndings(layer: TextLayer, runs: TextRun[]): Diagnosis[] {
  const strays = runs.flatMap((run) => {
    const { codes } = run;
    const isPair = (index: number): boolean => codes[index] === CR && codes[index + 1] === LF;
    // A glyph from before the capture may be meant, but hardly those two in a row.
    const isStray = (code: number, index: number): boolean =>
      (code === CR || code === LF) &&
      (layer.isDefined(code) === undefined ? isPair(index) || isPair(index - 1) : !layer.isDefined(code));
    const indexes = [...codes.keys()].filter((index) => isStray(codes[index], index));
    return indexes.length && codes.some((code) => code > 0x20) ? [{ run, indexes }] : [];
  });
  if (strays.length === 0) return [];
  const [{ run, indexes }] = strays;
  const names = [...new Set(indexes.map((index) => (run.codes[index] === CR ? 'CR (0x0D)' : 'LF (0x0A)')))];
  return [
    {
      id: 'line-ending',
      title: 'Line endings are sent as characters',
      isGuess: layer.isDefined(LF) === undefined,
      step: run.steps[indexes[0]],
      cells: strays.flatMap((own) => cellsOf(layer, own.run, own.indexes)),
      cause: `The text holds ${listed(names)}, as println sends. The display knows no line endings: it shows each as an odd glyph, and stays on the same row.`,
      fix: 'Use print instead of println, leave out \\n and \\r, and set the cursor for each row.',
    },
  ];
}

function decoded(codes: number[]): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(Uint8Array.from(codes));
  } catch {
    return undefined;
  }
}

function fixesFor(layer: TextLayer, runs: TextRun[]): string {
  const foreign = [
    ...new Set(runs.flatMap(({ codes }) => [...(decoded(codes) ?? '')].filter((own) => LIKELY_CHARACTER.test(own)))),
  ];
  const lacking = foreign
    .filter((character) => layer.romCodeOf(character) === undefined)
    .map((character) => `“${character}”`);
  return listed([
    ...foreign.flatMap((character) =>
      [layer.romCodeOf(character)].flatMap((code) =>
        code === undefined ? [] : `send ${hex(code)} for “${character}”`,
      ),
    ),
    ...(lacking.length ? [`define custom glyphs for what the ROM lacks: ${lacking.join(' ')}`] : []),
  ]);
}

/** 0xB0 after a digit is the degree sign of Latin-1. */
export function latinDegree(layer: TextLayer, runs: TextRun[]): Diagnosis[] {
  const own = layer.romCodeOf('°');
  for (const run of own === LATIN_DEGREE ? [] : runs) {
    const index = textOf(run.codes).search(/(?<=\d ?)\xb0(?![\x80-\xff])/);
    if (index < 0) continue;
    return [
      {
        id: 'latin1-text',
        title: 'The degree sign is that of Latin-1',
        isGuess: true,
        step: run.steps[index],
        cells: cellsOf(layer, run, [index]),
        cause: '0xB0 follows a number. That is “°” in Latin-1, but another character in the display’s ROM.',
        fix: own === undefined ? 'Define a custom glyph for “°”.' : `Send ${hex(own)} instead.`,
      },
    ];
  }
  return [];
}

export function utf8Text(layer: TextLayer, runs: TextRun[]): Diagnosis[] {
  for (const run of runs) {
    const text = run.codes.some((code) => code >= 0x80) ? decoded(run.codes) : undefined;
    const foreign = [...(text ?? '')].filter((character) => character > '\x7f');
    // Two katakana can happen to be well formed, so it takes other text beside them, or several.
    const isText = /[a-z\d]/i.test(text ?? '') || foreign.length >= FEWEST_FOREIGN_LETTERS;
    if (foreign.length === 0 || !isText || !foreign.every((character) => LIKELY_CHARACTER.test(character))) continue;
    const indexes = range(run.codes.length).filter((index) => run.codes[index] >= 0x80);
    return [
      {
        id: 'utf8-text',
        title: 'The text is UTF-8',
        isGuess: true,
        step: run.steps[indexes[0]],
        cells: cellsOf(layer, run, indexes),
        cause: `“${text}” was sent as UTF-8, in which “${foreign[0]}” is several bytes. The display shows one character of its ROM for each byte.`,
        fix: `Instead, ${fixesFor(layer, runs)}.`,
      },
    ];
  }
  return [];
}
