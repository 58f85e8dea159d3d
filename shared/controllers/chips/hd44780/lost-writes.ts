import { range } from '../../../base/arrays.ts';
import { counted, listed } from '../../../base/text.ts';
import { defineDiagnosis, type Diagnosis } from '../../../findings/diagnosis.ts';
import { FindingLog } from '../../../findings/finding-log.ts';
import { CommandLog } from '../../kit/command-log.ts';
import type { Model, Recorder } from '../../kit/controller.ts';
import { advance } from '../../kit/run.ts';
import { characterOf, type RomName } from '../../kit/text/rom.ts';
import { instructionName, OP } from './ops.ts';
import type { Rules } from './rules.ts';
import { CELLS, type Geometry, type State } from './state.ts';

interface Losses {
  writes: number;
  characters: number;
  /** The first of the characters, up to a row of them. */
  codes: number[];
  rom: RomName;
  glyphRows: number;
  glyphs: number[];
  /** The ops of the lost instructions. */
  instructions: number[];
  losesPhase: boolean;
}

function listOfLosses({ writes, characters, codes, rom, glyphRows, glyphs, instructions }: Losses): string {
  const text = codes.map((code) => characterOf(rom, code)).join('');
  const parts = [
    characters && `${counted(characters, 'character')} (“${text}${characters > codes.length ? '…' : ''}”)`,
    glyphRows && `${counted(glyphRows, 'row')} of custom character ${listed(glyphs.map(String))}`,
    ...instructions.map(instructionName),
  ].filter((part) => part !== 0);
  return parts.length ? listed(parts) : counted(writes, 'write');
}

export const LOST_WRITES = defineDiagnosis({
  id: 'lost-writes',
  title: 'The busy controller ignores some writes',
  symptoms: ['part-missing', 'noise'],
  about: {
    meaning:
      'An HD44780 ignores writes while it is busy. This entry lists the characters and instructions that are lost.',
    seen: 'Characters are missing, or later text is in the wrong place.',
    method: 'The capture is replayed again, without the writes that come within an execution time.',
    fix: 'Wait for the execution time after each instruction, or poll the busy flag.',
  },
  weight: 'risks',
  isOutcome: true,
  describe: (losses: Losses) => ({
    cause: `With the datasheet’s execution times, the controller ignores ${listOfLosses(losses)}. ${losses.losesPhase ? 'The nibbles are then out of step, so all later bytes are garbled.' : 'Later text may appear in the wrong place.'}`,
    fix: 'Lengthen the waits. With the present waits, the display shows the picture labelled Received.',
  }),
});

export function diagnoseLostWrites(
  strictModel: () => Model<State>,
  { columns }: Geometry,
  rom: RomName,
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
  const lostOps = [...new Set(lost.map((step) => out.log.ops[step]))];
  const losses: Losses = {
    writes: lost.length,
    characters: characters.length,
    codes: characters.slice(0, columns).map((step) => out.log.bytes[step]),
    rom,
    glyphRows: glyphRows.length,
    glyphs: [...new Set(glyphRows.map((step) => (out.log.parameters[step] - CELLS) >> 3))],
    instructions: lostOps.filter((op) => model.ops[op].kind === 'command'),
    losesPhase: strict.findings.byRule.has(rules.nibbleDesync),
  };
  return [LOST_WRITES.of(losses, { step: lost[0] })];
}
