import { onOff } from '../../../base/text.ts';
import { EVENT, RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import { defineDiagnosis, type Diagnosis } from '../../../findings/diagnosis.ts';
import type { CommandLog } from '../../kit/command-log.ts';
import { darkIf, register } from '../../kit/common.ts';
import type { Blank, Op, Register } from '../../kit/controller.ts';
import { describeLeftOff } from '../../kit/left-off.ts';
import { NONE } from '../../kit/paged/pages.ts';
import { CHIP_BYTES, chipNames, FACT, type State } from './state.ts';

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
      };
}

/** Each is a mask of chips. */
interface SelectFacts {
  stuck: number;
  starved: number;
}

export const CHIP_SELECT = defineDiagnosis({
  id: 'chip-select',
  title: 'The chips are not selected in turn',
  symptoms: ['part-missing'],
  traits: ['misplaces-data'],
  about: {
    meaning:
      'Each KS0108 of a module has a chip select. The driver must activate only the select of the chip that it draws on.',
    seen: 'One part of the display is blank, or repeats another part.',
    method:
      'One select is active for every data byte while another select changes, or one chip receives no part of a whole picture.',
    fix: 'Check which pins the driver uses as chip selects, and whether the module’s selects are active high or active low.',
  },
  isGuess: true,
  isMistake: true,
  describe({ stuck, starved }: SelectFacts) {
    const sentences = [
      stuck > 0 &&
        `${chipNames(stuck)} is active for every data byte, so that chip also stores the data for the other chips.`,
      starved > 0 && `The chip on ${chipNames(starved)} receives no data.`,
    ].filter((sentence) => sentence !== false);
    return {
      shows: 'One part of the display is blank, or repeats another part',
      cause: sentences.join(' '),
      fix: 'Check which pins the driver uses as chip selects. Then check whether the module’s selects are active high or active low.',
    };
  },
});

/** Finds a chip that receives every data byte, or no part of a whole picture. */
export function diagnoseSelects({ chips: all }: State, { chips, flags, count }: Transfers): Diagnosis[] {
  let [ever, always, bytes] = [0, 7, 0];
  for (let step = 0; chips && step < count; step++)
    if (flags[step] === RS_HIGH) [ever, always, bytes] = [ever | chips[step], always & chips[step], bytes + 1];
  const starved = ((1 << all.length) - 1) & ~ever;
  const isStuck = bytes > 0 && always !== 0 && always !== ever;
  // Firmware often redraws only a small area, so a chip without data is suspect only after a reset and a whole picture.
  const isOfWholeScreen = bytes >= all.length * CHIP_BYTES && flags.some((stepFlags) => stepFlags & EVENT);
  if (!isStuck && !(starved && isOfWholeScreen)) return [];
  return [CHIP_SELECT.of({ stuck: isStuck ? always : 0, starved }, { step: flags.indexOf(RS_HIGH) })];
}
