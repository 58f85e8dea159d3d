import { onOff } from '../../../base/text.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { darkIf, register } from '../../kit/common.ts';
import type { Blank, Op, Register } from '../../kit/controller.ts';
import { describeLeftOff } from '../../kit/left-off.ts';
import { NONE } from '../../kit/paged/pages.ts';
import { switchingOn } from './edits.ts';
import { chipNames, FACT, type State } from './state.ts';

export function registers({ chips }: State): Register[] {
  return chips.flatMap(({ isOn, startLine, page, column, assumed }, index) => {
    const name = chipNames(1 << index);
    return [
      darkIf(!isOn, register(`${name} D`, isOn, `display ${onOff(isOn)}`, (assumed & FACT.display) !== 0)),
      register(`${name} Z`, startLine, 'start line', (assumed & FACT.startLine) !== 0),
      register(`${name} X`, page === NONE ? '?' : page, 'page counter'),
      register(`${name} Y`, column === NONE ? '?' : column, 'column counter'),
    ];
  });
}

export function whyBlank({ chips }: State, log: CommandLog, ops: Op[]): Blank | undefined {
  return chips.some(({ isOn }) => isOn)
    ? undefined
    : {
        cause: describeLeftOff(log, ops, ['Display On', 0x3f], ['Display Off', 0x3e]),
        fix: 'Send Display On (0x3F) to each chip.',
        brief: 'the display is off',
        missingCommands: [0x3f],
        edit: switchingOn((1 << chips.length) - 1),
      };
}
