// Bytes that mean something else in the display's ROM than in a string: line endings, Latin-1 and UTF-8.
import { range } from '../../../base/arrays.ts';
import { hex, listed } from '../../../base/text.ts';
import { defineDiagnosis, type Diagnosis } from '../../../findings/diagnosis.ts';
import type { Edit } from '../../../findings/edit.ts';
import { type TextLayer, textOf, type TextRun } from './layer.ts';
import type { Typist } from './typist.ts';

const [LF, CR] = [0x0a, 0x0d];
const LATIN_DEGREE = 0xb0;
const FEWEST_FOREIGN_LETTERS = 3;
/** Latin, Greek and Cyrillic letters, punctuation, arrows and signs: what people paste into their strings. */
const LIKELY_CHARACTER = /^[\u00a0-\u017f\u0391-\u045f\u2010-\u2265\u2580-\u2665]$/;

const cellsOf = (layer: TextLayer, { address }: TextRun, indexes: number[]) =>
  indexes.flatMap((index) => layer.placeOf(address + index) ?? []);

export const LINE_ENDING = defineDiagnosis({
  id: 'line-ending',
  title: 'Line endings are sent as characters',
  symptoms: ['noise'],
  traits: ['misplaces-data'],
  about: {
    meaning:
      'The text contains CR (0x0D) or LF (0x0A). A display controller takes both as characters, and does not start a new row.',
    seen: 'One or two odd characters follow the text.',
    method: 'CR or LF is written within text, and the firmware has defined no custom character with that code.',
    fix: 'Use print instead of println, and set the cursor for each row.',
  },
  isMistake: true,
  describe: ({ codes }: { codes: number[] }) => ({
    shows: 'Odd characters follow the text',
    cause: `The text contains ${listed(codes.map((code) => (code === CR ? 'CR (0x0D)' : 'LF (0x0A)')))}. The controller has no control codes, so it draws a character and stays on the same row.`,
    fix: 'Use print instead of println, leave out \\n and \\r, and set the cursor for each row.',
  }),
});

export function lineEndings(layer: TextLayer, runs: TextRun[], typist: Typist): Diagnosis[] {
  const isPair = (codes: number[], index: number): boolean => codes[index] === CR && codes[index + 1] === LF;
  const isStrayIn = (codes: number[], index: number): boolean => {
    if (codes[index] !== CR && codes[index] !== LF) return false;
    const isDefined = layer.isDefined(codes[index]);
    // Either code may be a custom character that was defined before the capture, so only CR followed by LF counts then.
    return isDefined === undefined ? isPair(codes, index) || isPair(codes, index - 1) : !isDefined;
  };
  const strays = runs.flatMap((run) => {
    const { codes } = run;
    const indexes = [...codes.keys()].filter((index) => isStrayIn(codes, index));
    return indexes.length && codes.some((code) => code > 0x20) ? [{ run, indexes }] : [];
  });
  if (strays.length === 0) return [];
  const [{ run, indexes }] = strays;
  const codes = [...new Set(indexes.map((index) => run.codes[index]))];
  const cells = strays.flatMap((stray) => cellsOf(layer, stray.run, stray.indexes));
  const edit = typist.edit(runs, (editor, { steps, codes: sent }) =>
    steps.forEach((step, index) => isStrayIn(sent, index) && typist.erase(editor, step)),
  );
  const isGuess = layer.isDefined(LF) === undefined;
  return [LINE_ENDING.of({ codes }, { isGuess, step: run.steps[indexes[0]], cells, edit })];
}

function decoded(codes: number[]): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(Uint8Array.from(codes));
  } catch {
    return undefined;
  }
}

export const LATIN1_TEXT = defineDiagnosis({
  id: 'latin1-text',
  title: 'The degree sign is sent with its Latin-1 code',
  symptoms: ['noise'],
  about: {
    meaning: 'The firmware sends 0xB0 for “°”, as Latin-1 does. The display’s ROM has another character at that code.',
    seen: 'Another character shows in place of the degree sign.',
    method: '0xB0 follows a digit, and the selected ROM has no degree sign at 0xB0.',
    fix: 'Send the ROM’s code for “°”, which is 0xDF in the HD44780’s ROM A00. If the ROM has none, define a custom character.',
  },
  isGuess: true,
  isMistake: true,
  describe: ({ romCode }: { romCode: number | undefined }) => ({
    shows: 'A wrong character shows in place of “°”',
    cause: 'The byte 0xB0 follows a number. The display’s ROM does not have “°” at that code.',
    fix: romCode === undefined ? 'Define a custom character for “°”.' : `Send ${hex(romCode)} for “°”.`,
  }),
});

/** 0xB0 after a digit is the degree sign of Latin-1. */
const DEGREE_AFTER_DIGIT = /(?<=\d ?)\xb0(?![\x80-\xff])/g;

export function latinDegree(layer: TextLayer, runs: TextRun[], typist: Typist): Diagnosis[] {
  const romCode = layer.romCodeOf('°');
  for (const run of romCode === LATIN_DEGREE ? [] : runs) {
    const index = textOf(run.codes).search(DEGREE_AFTER_DIGIT);
    if (index < 0) continue;
    const edit =
      romCode === undefined
        ? undefined
        : typist.edit(runs, (editor, { steps, codes }) => {
            for (const sign of textOf(codes).matchAll(DEGREE_AFTER_DIGIT)) editor.replace(steps[sign.index], romCode);
          });
    return [LATIN1_TEXT.of({ romCode }, { step: run.steps[index], cells: cellsOf(layer, run, [index]), edit })];
  }
  return [];
}

/** A character that was sent as UTF-8, and its code if the ROM has the character. */
interface Replacement {
  character: string;
  romCode: number | undefined;
}

function replacementsFor(layer: TextLayer, runs: TextRun[]): Replacement[] {
  const characters = new Set(runs.flatMap(({ codes }) => [...(decoded(codes) ?? '')]));
  return [...characters]
    .filter((character) => LIKELY_CHARACTER.test(character))
    .map((character) => ({ character, romCode: layer.romCodeOf(character) }));
}

function replacementAdvice(replacements: Replacement[]): string {
  const inRom = replacements.flatMap(({ character, romCode }) =>
    romCode === undefined ? [] : `${hex(romCode)} for “${character}”`,
  );
  const lacking = replacements.flatMap(({ character, romCode }) => (romCode === undefined ? `“${character}”` : []));
  return [
    inRom.length && `Send ${listed(inRom)}.`,
    lacking.length &&
      `The ROM does not have ${listed(lacking, 'or')}, so define ${lacking.length > 1 ? 'custom characters' : 'a custom character'}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export const UTF8_TEXT = defineDiagnosis({
  id: 'utf8-text',
  title: 'Text is sent as UTF-8',
  symptoms: ['noise'],
  about: {
    meaning:
      'The firmware’s strings are UTF-8, in which a character such as “°” takes several bytes. The display shows one character of its ROM for each byte.',
    seen: 'Two or three odd characters show in place of each accented letter or symbol.',
    method: 'A run of text is valid UTF-8, and decodes to common letters or symbols.',
    fix: 'Send the ROM’s code for each such character, or define a custom character.',
  },
  isGuess: true,
  isMistake: true,
  describe: ({ text, example, replacements }: { text: string; example: string; replacements: Replacement[] }) => ({
    shows: `Wrong characters show in place of “${example}”`,
    cause: `In “${text}”, the character “${example}” takes several bytes. The controller draws one character from its ROM for each byte.`,
    fix: replacementAdvice(replacements),
  }),
});

/** Nothing, if a character needs a glyph that only the user can draw. */
function withRomCodes(runs: TextRun[], replacements: Replacement[], typist: Typist): Edit | undefined {
  if (replacements.some(({ romCode }) => romCode === undefined)) return undefined;
  const romCodes = new Map(replacements.map(({ character, romCode }) => [character, romCode]));
  const encoder = new TextEncoder();
  return typist.edit(runs, (editor, { steps, codes }) => {
    let index = 0;
    for (const character of decoded(codes) ?? '') {
      const [first, ...others] = steps.slice(index, (index += encoder.encode(character).length));
      const romCode = romCodes.get(character);
      if (romCode === undefined) continue;
      editor.replace(first, romCode);
      for (const step of others) typist.erase(editor, step);
    }
  });
}

export function utf8Text(layer: TextLayer, runs: TextRun[], typist: Typist): Diagnosis[] {
  for (const run of runs) {
    const text = run.codes.some((code) => code >= 0x80) ? (decoded(run.codes) ?? '') : '';
    const foreign = [...text].filter((character) => character > '\x7f');
    // Two katakana can be valid UTF-8 by chance, so require ASCII text beside them, or several such characters.
    const isText = /[a-z\d]/i.test(text) || foreign.length >= FEWEST_FOREIGN_LETTERS;
    if (foreign.length === 0 || !isText || !foreign.every((character) => LIKELY_CHARACTER.test(character))) continue;
    const indexes = range(run.codes.length).filter((index) => run.codes[index] >= 0x80);
    const facts = { text, example: foreign[0], replacements: replacementsFor(layer, runs) };
    const edit = withRomCodes(runs, facts.replacements, typist);
    return [UTF8_TEXT.of(facts, { step: run.steps[indexes[0]], cells: cellsOf(layer, run, indexes), edit })];
  }
  return [];
}
