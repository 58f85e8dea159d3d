import { range } from '../../../base/arrays.ts';
import type { Traffic } from '../../kit/controller.ts';
import { evidenceTable } from '../../kit/likelihood.ts';
import { type Habits, pagedPlausibility } from '../../kit/paged/plausibility.ts';
import { TABLE } from './table.ts';

export const PIN_NAMES = /(^|[^a-z])(a0|si|cs1b?)$/i;

const HABITS: Habits = {
  codes: evidenceTable(0.00003, [
    [range(64, 0x40), 0.0003],
    [[...range(0x19), 0xb8, 0xa5, 0xa7, 0xac, 0xad, 0xe0, 0xe3, 0xee, 0xfa, 0x28, 0x60], 0.004],
    [[...range(8, 0x20), 0x04, 0x2c, 0x2e, 0xf8], 0.01],
    [[0x2f, 0x40, 0x81, 0xa0, 0xa1, 0xa2, 0xa3, 0xa4, 0xa6, 0xae, 0xaf, 0xc0, 0xc8, 0xe2], 0.02],
    [range(8, 0xb0), 0.03],
    [[0x00, 0x10], 0.1],
  ]),
  parametersOfCode: TABLE.parametersOfCode,
  usualParameters: { 0x81: range(64), 0xf8: [0, 1], 0xfa: [0x90, 0x93] },
};

export const plausibility = (traffic: Traffic): number => pagedPlausibility(traffic, HABITS);
