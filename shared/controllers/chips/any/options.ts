import type { ChoiceOption, NumberOption } from '../../kit/option.ts';
import { LONGEST_SIDE, NARROWEST } from './layout.ts';
import { PACKING_IDS } from './packing.ts';

export const WIDTH: NumberOption = {
  key: 'width',
  flag: '--width <pixels>',
  help: 'the width of the picture that any-bus draws (default: guessed from the data)',
  label: 'Width, in pixels',
  usual: 'guessed',
  described: '% pixels wide',
  least: NARROWEST,
  most: LONGEST_SIDE,
  example: '128',
  isWhole: true,
  parse: (text) => (/^\d+$/.test(text.trim()) ? Number(text) : undefined),
  format: String,
};

export const PACKING: ChoiceOption = {
  key: 'packing',
  flag: '--packing <kind>',
  help: 'how any-bus takes pixels from bytes: rows or pages, the bits in a pixel, and which end comes first (default: guessed from the data)',
  label: 'Packing',
  usual: 'guessed',
  described: 'packing %',
  choices: PACKING_IDS,
};

export const POLARITY: ChoiceOption = {
  key: 'polarity',
  flag: '--polarity <kind>',
  help: 'with inverted, any-bus draws a bit of 0 as a pixel that is on (default: normal)',
  label: 'Polarity',
  usual: 'normal',
  described: '% polarity',
  choices: ['normal', 'inverted'],
};
