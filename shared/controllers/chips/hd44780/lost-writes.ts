import { range } from '../../../base/arrays.ts';
import { counted, listed } from '../../../base/text.ts';
import { FindingLog } from '../../../findings/finding-log.ts';
import { CommandLog } from '../../kit/command-log.ts';
import type { Model, Recorder } from '../../kit/controller.ts';
import type { Diagnosis } from '../../../findings/diagnosis.ts';
import { advance } from '../../kit/run.ts';
import { OP } from './ops.ts';
import { characterOf } from '../../kit/text/rom.ts';
import type { Rules } from './rules.ts';
import { CELLS, type Geometry, type State } from './state.ts';

export function diagnoseLostWrites(
  strictModel: () => Model<State>,
  { columns }: Geometry,
  rules: Rules,
  out: Recorder,
): Diagnosis[] {
  if (!out.findings.byRule.has(rules.busy) || out.findings.byRule.has(rules.nibbleDesync)) return [];
  const model = strictModel();
  const strict = { log: new CommandLog(out.log.count), findings: new FindingLog(out.findings.resolution) };
  advance(model, model.initialState(), 0, out.log.count, strict);
  const lost = range(out.log.count).filter((step) => strict.log.ops[step] === OP.dropped);
  if (lost.length === 0) return [];
  const ofOp = (op: number): number[] => lost.filter((step) => out.log.ops[step] === op);
  const [characters, glyphRows] = [ofOp(OP.writeDdram), ofOp(OP.writeCgram)];
  const others = lost.filter((step) => model.ops[out.log.ops[step]].kind === 'command');
  const instructions = [...new Set(others.map((step) => model.ops[out.log.ops[step]].name))];
  const text = characters
    .slice(0, columns)
    .map((step) => characterOf('A00', out.log.bytes[step]))
    .join('');
  const glyphs = [...new Set(glyphRows.map((step) => String((out.log.parameters[step] - CELLS) >> 3)))];
  const aftermath = strict.findings.byRule.has(rules.nibbleDesync)
    ? 'That puts its nibbles out of step, and garbles all that follows.'
    : 'What follows may land in the wrong place.';
  const parts = [
    characters.length &&
      `${counted(characters.length, 'character')} (“${text}${characters.length > columns ? '…' : ''}”)`,
    glyphRows.length && `${counted(glyphRows.length, 'row')} of custom glyph ${listed(glyphs)}`,
    ...instructions,
  ].filter((part) => part !== 0);
  return [
    {
      id: 'lost-writes',
      title: 'What a real chip loses',
      isGuess: false,
      weight: 'risks',
      follows: ['busy'],
      step: lost[0],
      cause: `A controller that takes the datasheet’s time ignores ${listed(parts) || counted(lost.length, 'write')}. ${aftermath}`,
      fix: 'Lengthen the waits. Until you do, the glass shows the picture labelled Received.',
    },
  ];
}
