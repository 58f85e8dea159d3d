import type { ChoiceOption } from '../../kit/option.ts';

export const FONT: ChoiceOption = {
  key: 'font',
  flag: '--font <size>',
  help: "the font that the T6963C's FS pin selects (default: 6x8 if an area register is the width ÷ 6, such as 40)",
  label: 'Font (FS pin)',
  usual: 'automatic',
  described: 'font %',
  choices: ['6x8', '8x8'],
  strap: { names: /^(g?lcd[ _-]?)?fs1?$/i, choices: ['8x8', '6x8'] },
};

export const RAM: ChoiceOption = {
  key: 'ramKb',
  flag: '--ram <kb>',
  help: "the size of the T6963C's RAM; with 8, addresses wrap around every 8 KB (default: 64)",
  label: 'RAM, in KB',
  usual: '64',
  described: '% KB RAM',
  choices: [8, 64],
};
