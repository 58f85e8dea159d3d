// How a controller declares an option. The flag, the help, the form, the schema and the report all follow from it.
import { formatRate, parseRate } from '../../base/units.ts';

interface Named {
  /** Its field in a setup. */
  key: string;
  /** Its flag, with its argument, and its line of help. */
  flag: string;
  help: string;
  /** In the window: its label, and what holds when it is left empty. */
  label: string;
  usual: string;
  /** In a report, with `%` for the value. */
  described: string;
}

export interface ChoiceOption extends Named {
  choices: readonly (string | number)[];
  /** A pin that sets it: the pin's names, and the choice for low and for high. */
  strap?: { names: RegExp; choices: [string, string] };
}

export interface NumberOption extends Named {
  least: number;
  most: number;
  example: string;
  isWhole?: boolean;
  parse: (text: string) => number | undefined;
  format: (value: number) => string;
}

export type Option = ChoiceOption | NumberOption;

export const OSCILLATOR: NumberOption = {
  key: 'foscHz',
  flag: '--fosc <rate>',
  help: "the controller's oscillator frequency, which scales execution times",
  label: 'Oscillator',
  usual: 'typical',
  described: 'oscillator %',
  least: 1,
  most: 1e12,
  example: '270kHz',
  parse: parseRate,
  format: formatRate,
};
