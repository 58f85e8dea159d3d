// A 4-bit bus sends each byte as two halves on D4-D7, as the HD44780 and its relatives take them.
import { US } from '../../../base/units.ts';

export const LOWER_LINES = 0x0f;
/** No controller with a 4-bit bus executes a byte sooner, so a shorter pause lies inside a byte. */
export const SHORTEST_EXECUTION = 37 * US;

export const joinedNibbles = (first: number, second: number): number => (first & 0xf0) | (second >> 4);
