// Slips in the order of bits and bytes, and in which of them are commands. They can happen on any bus.
import type { Analysis } from '../../analysis/analysis.ts';
import type { Part } from '../../analysis/edited.ts';
import { groupBy, range } from '../../base/arrays.ts';
import { listed } from '../../base/text.ts';
import { isParallel, moduleLinkOf } from '../../bus/link.ts';
import { EVENT, READ, RS_HIGH, Transfers } from '../../bus/transfers.ts';
import { REVERSED_BITS } from '../../controllers/kit/screen.ts';
import { caseOf, defineDiagnosis, type Diagnosis } from '../../findings/diagnosis.ts';
import type { TransferEditor } from '../../findings/edit.ts';
import { EARLY_DC, LATE_DC, MIXED_UP } from './line-timing.ts';
import type { Slip } from './slip.ts';

const MOST_PARAMETERS = 6;
const MOST_KINDS = 8;
/** Only the bytes suggest these slips, so the capture cannot prove them. */
const SUSPECTED = { isGuess: true, isMistake: true, step: 0 };
const WRONG_BYTES = 'The controller receives wrong bytes';

const writesIn = ({ flags }: Transfers, { from, to }: Part): number[] =>
  range(to - from, from).filter((step) => !(flags[step] & (READ | EVENT)));

const slip = (diagnosis: Diagnosis, undo: (editor: TransferEditor) => void): Slip => ({
  diagnosis,
  edit: { transfers: undo },
});

function swapPairs(steps: number[], { values }: Transfers, editor: TransferEditor): void {
  for (let second = 1; second < steps.length; second += 2) {
    editor.set(steps[second - 1], { value: values[steps[second]] });
    editor.set(steps[second], { value: values[steps[second - 1]] });
  }
}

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

/** The commands that take pairs of parameters. */
function pairedCommands(
  { commands, commandLevel, transfers: { flags } }: Analysis,
  { from, to }: Part,
): { step: number; parameters: number[] }[] {
  const groups: { step: number; parameters: number[] }[] = [];
  for (let [step, parameters] = [from, [] as number[]]; step < to; step++) {
    const kind = commands.kindOf(step);
    if (kind === 'poll') continue;
    if (flags[step] === (commandLevel ^ RS_HIGH)) parameters.push(step);
    const { length } = parameters;
    if (kind === 'command' && length > 0 && length <= MOST_PARAMETERS && length % 2 === 0)
      groups.push({ step, parameters });
    if (kind !== 'lead') parameters = [];
  }
  return groups;
}

/** One slip for each command that takes pairs of parameters, and one for all together. */
function parameterOrders(analysis: Analysis, part: Part): Slip[] {
  const { commands, run, transfers } = analysis;
  const groups = pairedCommands(analysis, part);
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
      (editor) => {
        const ops = set.map(([{ step }]) => run.log.ops[step]);
        for (const { step, parameters } of pairedCommands(analysis, editor))
          if (ops.includes(run.log.ops[step])) swapPairs(parameters, transfers, editor);
      },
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

function shiftedRs(sent: Transfers, by: 1 | -1): Slip {
  return slip((by > 0 ? RS_A_BYTE_LATE : RS_A_BYTE_EARLY).of(), (editor) => {
    const steps = writesIn(sent, editor);
    steps.forEach((step, at) => editor.set(step, { flags: sent.flags[steps[at + by] ?? step] }));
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

const lowBitFirst = (sent: Transfers): Slip =>
  slip(BIT_ORDER.of(), (editor) => {
    for (const step of writesIn(sent, editor)) editor.set(step, { value: REVERSED_BITS[sent.values[step]] });
  });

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
    cause: 'The commands or the text make sense only with the two halves of each byte swapped.',
    fix: 'Send bits 7-4 with the first pulse, and bits 3-0 with the second.',
  }),
});

const nibblesIn = ({ commands }: Analysis, { from, to }: Part): number[] =>
  range(Math.max(0, to - from - 1), from).flatMap((step) =>
    commands.kindOf(step) === 'nibble' ? [step, step + 1] : [],
  );

const lowNibbleFirst = (analysis: Analysis): Slip =>
  slip(NIBBLE_ORDER.of(), (editor) => swapPairs(nibblesIn(analysis, editor), analysis.transfers, editor));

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
function padded(sent: Transfers, part: Part): Slip[] {
  return [0, 1].flatMap((parity) => {
    const besideIn = (some: Part): number[] => writesIn(sent, some).filter((_, at) => at % 2 === parity);
    if (!besideIn(part).every((step) => sent.flags[step] || sent.values[step] === 0)) return [];
    return slip(FRAME_SIZE.of(), (editor) => {
      for (const step of besideIn(editor)) if (sent.values[step] === 0) editor.drop(step);
    });
  });
}

/** The slips that the steps of `part` could have. */
export function byteSlips(analysis: Analysis, part: Part): Slip[] {
  const { transfers: sent, bench } = analysis;
  if (nibblesIn(analysis, part).length) return [lowNibbleFirst(analysis)];
  // On a parallel bus, bits in reverse order are a matter of the wiring.
  const ofSerial = isParallel(moduleLinkOf(bench.interpretation.link))
    ? []
    : [lowBitFirst(sent), ...padded(sent, part)];
  return [...parameterOrders(analysis, part), shiftedRs(sent, 1), shiftedRs(sent, -1), ...ofSerial];
}
