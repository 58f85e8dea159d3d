// The words for bytes of which some bits had no probe, or no level.
import { range } from '../../base/arrays.ts';
import type { Entry } from './command-log.ts';
import type { Op } from './controller.ts';

/** Such as 1011????. The logged `parameter` marks the unknown bits. */
function pattern({ byte, parameter }: Entry): string {
  return range(8)
    .map((index) => (parameter & (0x80 >> index) ? '?' : (byte >> (7 - index)) & 1))
    .join('');
}

export const UNKNOWN_OP_NAMES = ['unknownCommand', 'unknownStatus', 'unknownWrite', 'unknownRead'] as const;

/** For a command or a status, the logged `parameter` is its unknown bits. For a write or a read, it is the address. */
export function unknownOps(describeAddress: (address: number) => string) {
  return {
    unknownCommand: {
      name: 'Unknown command',
      kind: 'command',
      words: (entry) => (entry.parameter ? `Unknown command ${pattern(entry)}` : 'Command whose data has unknown bits'),
    },
    unknownStatus: { name: 'Status read', kind: 'poll', words: (entry) => `Status ${pattern(entry)}` },
    unknownWrite: {
      name: 'Write with unknown bits',
      kind: 'data',
      writes: 1,
      words: ({ parameter }) => `Write a byte with unknown bits to ${describeAddress(parameter)}`,
    },
    unknownRead: {
      name: 'Read with unknown bits',
      kind: 'read',
      words: ({ parameter }) => `Read a byte with unknown bits from ${describeAddress(parameter)}`,
    },
  } satisfies Record<(typeof UNKNOWN_OP_NAMES)[number], Op>;
}
