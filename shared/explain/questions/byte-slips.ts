// Slips in the order of bits and bytes, and in which of them are commands. They can happen on any bus.
import type { Analysis } from '../../analysis/analysis.ts';
import { groupBy, range } from '../../base/arrays.ts';
import { listed } from '../../base/text.ts';
import { isParallel, moduleLinkOf } from '../../bus/link.ts';
import { EVENT, READ, RS_HIGH, Transfers } from '../../bus/transfers.ts';
import { REVERSED_BITS } from '../../controllers/kit/screen.ts';
import type { Diagnosis } from '../../findings/diagnosis.ts';
import type { Slip } from './slip.ts';

const MOST_PARAMETERS = 6;
const MOST_KINDS = 8;

const writesIn = ({ flags, count }: Transfers): number[] =>
  range(count).filter((step) => !(flags[step] & (READ | EVENT)));

function copyOf(sent: Transfers, isKept: (step: number) => boolean = () => true): Transfers {
  const copy = new Transfers(sent.count + 1);
  for (let step = 0; step < sent.count; step++) if (isKept(step)) copy.addFrom(sent, step);
  return copy;
}

function slip(
  words: Pick<Diagnosis, 'id' | 'title' | 'cause' | 'fix' | 'step'>,
  mend: (copy: Transfers, sent: Transfers) => unknown,
): Slip {
  return {
    diagnosis: { step: 0, ...words, isGuess: true, isMistake: true },
    transfers(sent) {
      const copy = copyOf(sent);
      mend(copy, sent);
      return copy;
    },
  };
}

const swapPairs = (steps: number[], { values }: Transfers): void => {
  for (let at = 1; at < steps.length; at += 2)
    [values[steps[at - 1]], values[steps[at]]] = [values[steps[at]], values[steps[at - 1]]];
};

/** One slip for each command that takes pairs of operands, and one for all together. */
function parameterOrders({ commands, commandLevel }: Analysis, { flags, count }: Transfers): Slip[] {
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
  const kinds = [...groupBy(groups, ({ step }) => commands.nameOf(step)).values()]
    .sort((a, b) => b.length - a.length)
    .slice(0, MOST_KINDS);
  const repeated = kinds.filter(({ length }) => length > 1);
  const sets = [
    ...repeated.map((own) => [own]),
    ...(repeated.length > 1 ? [repeated.slice(0, 2)] : []),
    ...(kinds.length > 1 ? [kinds] : []),
  ];
  return sets.map((set) => ({
    keepsCommands: true,
    ...slip(
      {
        id: 'operand-order',
        title: 'The two bytes of each address are swapped',
        step: set[0][0].step,
        cause: `As sent, the addresses make no sense: the first is “${commands.words(set[0][0].step)}”. They do with their two bytes swapped, in ${listed(set.map(([{ step }]) => commands.nameOf(step)))}.`,
        fix: 'Send the two bytes of each address in the other order.',
      },
      (copy) => set.flat().forEach(({ parameters }) => swapPairs(parameters, copy)),
    ),
  }));
}

function shiftedRs(by: 1 | -1): Slip {
  const words = {
    id: by > 0 ? 'late-dc' : 'early-dc',
    title: `RS (DC) changes one byte too ${by > 0 ? 'late' : 'early'}`,
    cause: `As sent, the traffic makes little sense. It does if each byte takes the level of RS that came with the one ${by > 0 ? 'after' : 'before'} it.`,
    fix: 'Set RS before each transfer starts, and leave it until the last bit of that transfer is out.',
  };
  return slip(words, (copy, sent) => {
    const steps = writesIn(sent);
    steps.forEach((step, at) => (copy.flags[step] = sent.flags[steps[at + by] ?? step]));
  });
}

const LOW_BIT_FIRST = slip(
  {
    id: 'bit-order',
    title: 'Each byte is sent low bit first',
    cause: 'As sent, the traffic makes little sense. It does with the bits of each byte in the other order.',
    fix: 'Set the port to send the most significant bit first.',
  },
  ({ values }) => values.set(values.map((byte) => REVERSED_BITS[byte])),
);

const lowNibbleFirst = (steps: number[]): Slip =>
  slip(
    {
      id: 'nibble-order',
      title: 'Each byte is sent low nibble first',
      cause: 'As sent, the traffic makes little sense. It does with the two halves of each byte in the other order.',
      fix: 'Send bits 7-4 with the first pulse, and bits 3-0 with the second.',
    },
    (copy) => swapPairs(steps, copy),
  );

/** A port that is set to 16 bits puts a zero beside each byte. */
function padded(sent: Transfers): Slip[] {
  const steps = writesIn(sent);
  return [0, 1].flatMap((parity) => {
    const padding = new Set(steps.filter((step, at) => at % 2 === parity && sent.values[step] === 0));
    const commandsPadded = steps.every((step, at) => at % 2 !== parity || sent.flags[step] || padding.has(step));
    const diagnosis = {
      id: 'frame-size',
      title: 'Each byte is sent as 16 bits',
      cause: 'A zero stands beside every command. Without those, the traffic makes sense.',
      fix: 'Set the port to frames of 8 bits, and write its data register a byte at a time.',
      isGuess: true,
      isMistake: true,
      step: 0,
    };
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
