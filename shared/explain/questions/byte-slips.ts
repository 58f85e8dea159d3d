// Slips in the order of bits and bytes, and in which of them are commands. They can happen on any bus.
import type { Analysis } from '../../analysis/analysis.ts';
import { groupBy, range } from '../../base/arrays.ts';
import { listed } from '../../base/text.ts';
import { isParallel, moduleLinkOf } from '../../bus/link.ts';
import { EVENT, READ, RS_HIGH, Transfers } from '../../bus/transfers.ts';
import { REVERSED_BITS } from '../../controllers/kit/screen.ts';
import { caseOf, defineDiagnosis, type Diagnosis } from '../../findings/diagnosis.ts';
import { EARLY_DC, LATE_DC, MIXED_UP } from './line-timing.ts';
import type { Slip } from './slip.ts';

const MOST_PARAMETERS = 6;
const MOST_KINDS = 8;
/** Only the bytes suggest these slips, so the capture cannot prove them. */
const SUSPECTED = { isGuess: true, isMistake: true, step: 0 };
const WRONG_BYTES = 'The controller receives wrong bytes';

const writesIn = ({ flags, count }: Transfers): number[] =>
  range(count).filter((step) => !(flags[step] & (READ | EVENT)));

function copyOf(sent: Transfers, isKept: (step: number) => boolean = () => true): Transfers {
  const copy = new Transfers(sent.count + 1);
  for (let step = 0; step < sent.count; step++) if (isKept(step)) copy.addFrom(sent, step);
  return copy;
}

function slip(diagnosis: Diagnosis, undo: (copy: Transfers, sent: Transfers) => unknown): Slip {
  return {
    diagnosis,
    transfers(sent) {
      const copy = copyOf(sent);
      undo(copy, sent);
      return copy;
    },
  };
}

const swapPairs = (steps: number[], { values }: Transfers): void => {
  for (let at = 1; at < steps.length; at += 2)
    [values[steps[at - 1]], values[steps[at]]] = [values[steps[at]], values[steps[at - 1]]];
};

export const PARAMETER_ORDER = defineDiagnosis({
  id: 'operand-order',
  title: 'The two bytes of each address are swapped',
  symptoms: ['blank', 'part-missing', 'shifted'],
  about: {
    meaning: 'A 16-bit parameter, such as an address, is sent with its high and low bytes in the wrong order.',
    seen: 'The picture is missing, or is drawn in the wrong place.',
    method: 'The capture is replayed with each pair of parameter bytes swapped, and then makes sense.',
    fix: 'Send the two bytes of each address in the order that the datasheet gives.',
  },
  ...SUSPECTED,
  describe: ({ first, names }: { first: string; names: string[] }) => ({
    shows: 'Data goes to the wrong addresses',
    cause: `The addresses make no sense as sent, starting with “${first}”. The parameters of ${listed(names)} make sense with each pair of bytes swapped.`,
    fix: 'Send the two bytes of each address in the other order.',
  }),
});

/** One slip for each command that takes pairs of parameters, and one for all together. */
function parameterOrders({ commands, commandLevel, run }: Analysis, { flags, count }: Transfers): Slip[] {
  const groups: { step: number; parameters: number[] }[] = [];
  for (let [step, parameters] = [0, [] as number[]]; step < count; step++) {
    const kind = commands.kindOf(step);
    if (kind === 'poll') continue;
    if (flags[step] === (commandLevel ^ RS_HIGH)) parameters.push(step);
    if (
      kind === 'command' &&
      parameters.length > 0 &&
      parameters.length <= MOST_PARAMETERS &&
      parameters.length % 2 === 0
    )
      groups.push({ step, parameters });
    if (kind !== 'lead') parameters = [];
  }
  const kinds = [...groupBy(groups, ({ step }) => run.log.ops[step]).values()]
    .sort((a, b) => b.length - a.length)
    .slice(0, MOST_KINDS);
  const repeated = kinds.filter(({ length }) => length > 1);
  const sets = [
    ...repeated.map((kind) => [kind]),
    ...(repeated.length > 1 ? [repeated.slice(0, 2)] : []),
    ...(kinds.length > 1 ? [kinds] : []),
  ];
  return sets.map((set) => ({
    keepsCommands: true,
    ...slip(
      PARAMETER_ORDER.of(
        { first: commands.words(set[0][0].step), names: set.map(([{ step }]) => commands.nameOf(step)) },
        { step: set[0][0].step },
      ),
      (copy) => set.flat().forEach(({ parameters }) => swapPairs(parameters, copy)),
    ),
  }));
}

const describeShiftedRs = (timing: 'early' | 'late') => ({
  title: `RS (DC) changes one byte too ${timing}`,
  shows: MIXED_UP,
  cause: `The commands make sense only if each byte gets the level of RS that was sent with the ${timing === 'late' ? 'next' : 'previous'} byte.`,
  fix: 'Set RS before each transfer starts, and hold RS until the last bit of that transfer has been sent.',
});
const RS_A_BYTE_EARLY = caseOf(EARLY_DC, { ...SUSPECTED, describe: () => describeShiftedRs('early') });
const RS_A_BYTE_LATE = caseOf(LATE_DC, { ...SUSPECTED, describe: () => describeShiftedRs('late') });

function shiftedRs(by: 1 | -1): Slip {
  return slip((by > 0 ? RS_A_BYTE_LATE : RS_A_BYTE_EARLY).of(), (copy, sent) => {
    const steps = writesIn(sent);
    steps.forEach((step, at) => (copy.flags[step] = sent.flags[steps[at + by] ?? step]));
  });
}

export const BIT_ORDER = defineDiagnosis({
  id: 'bit-order',
  title: 'Each byte is sent LSB first',
  symptoms: ['blank', 'noise'],
  about: {
    meaning:
      'The controller takes the most significant bit of each byte first. The port sends the least significant bit first.',
    seen: 'The display stays blank, or shows noise.',
    method: 'The capture is replayed with the bits of each byte reversed, and then makes sense.',
    fix: 'Set the port to MSB first.',
  },
  ...SUSPECTED,
  describe: () => ({
    shows: WRONG_BYTES,
    cause: 'The commands make sense only with the bits of each byte reversed.',
    fix: 'Set the port to send the most significant bit first (MSB first).',
  }),
});

const LOW_BIT_FIRST = slip(BIT_ORDER.of(), ({ values }) => values.set(values.map((byte) => REVERSED_BITS[byte])));

export const NIBBLE_ORDER = defineDiagnosis({
  id: 'nibble-order',
  title: 'Each byte is sent low nibble first',
  symptoms: ['blank', 'noise'],
  about: {
    meaning:
      'On a 4-bit bus the controller takes the high nibble of each byte first. The firmware sends the low nibble first.',
    seen: 'The display stays blank, or shows wrong characters.',
    method: 'The capture is replayed with the two nibbles of each byte swapped, and then makes sense.',
    fix: 'Send bits 7-4 with the first pulse, and bits 3-0 with the second.',
  },
  ...SUSPECTED,
  describe: () => ({
    shows: WRONG_BYTES,
    cause: 'The commands make sense only with the two halves of each byte swapped.',
    fix: 'Send bits 7-4 with the first pulse, and bits 3-0 with the second.',
  }),
});

const lowNibbleFirst = (steps: number[]): Slip => slip(NIBBLE_ORDER.of(), (copy) => swapPairs(steps, copy));

export const FRAME_SIZE = defineDiagnosis({
  id: 'frame-size',
  title: 'Each byte is sent as 16 bits',
  symptoms: ['blank', 'noise'],
  about: {
    meaning: 'The port sends 16 bits for each byte, so the controller gets an extra 0x00 with every byte.',
    seen: 'The display stays blank, or shows a stretched picture with stripes.',
    method: 'Every command comes with a 0x00. The capture makes sense when replayed without the padding.',
    fix: 'Set the port’s data size to 8 bits, and write its data register with 8-bit accesses.',
  },
  ...SUSPECTED,
  describe: () => ({
    shows: WRONG_BYTES,
    cause: 'Every command comes with an extra 0x00. The commands make sense without those bytes.',
    fix: 'Set the port’s data size to 8 bits, and write its data register with 8-bit accesses.',
  }),
});

/** A port that is set to 16 bits puts a zero beside each byte. */
function padded(sent: Transfers): Slip[] {
  const steps = writesIn(sent);
  return [0, 1].flatMap((parity) => {
    const padding = new Set(steps.filter((step, at) => at % 2 === parity && sent.values[step] === 0));
    const commandsPadded = steps.every((step, at) => at % 2 !== parity || sent.flags[step] || padding.has(step));
    const diagnosis = FRAME_SIZE.of();
    return commandsPadded ? [{ diagnosis, transfers: () => copyOf(sent, (step) => !padding.has(step)) }] : [];
  });
}

export function byteSlips(analysis: Analysis, sent: Transfers): Slip[] {
  const link = moduleLinkOf(analysis.bench.interpretation.link);
  const nibbles = range(sent.count - 1).flatMap((step) =>
    analysis.commands.kindOf(step) === 'nibble' ? [step, step + 1] : [],
  );
  if (nibbles.length) return [lowNibbleFirst(nibbles)];
  // On a parallel bus, bits in reverse order are a matter of the wiring.
  const ofSerial = isParallel(link) ? [] : [LOW_BIT_FIRST, ...padded(sent)];
  return [...parameterOrders(analysis, sent), shiftedRs(1), shiftedRs(-1), ...ofSerial];
}
