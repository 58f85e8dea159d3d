import { listed, onOff } from '../../../base/text.ts';
import { EVENT, RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import type { Diagnosis } from '../../../findings/diagnosis.ts';
import { darkIf, register } from '../../kit/common.ts';
import type { Blank, Register } from '../../kit/controller.ts';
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

export function whyBlank({ chips }: State): Blank | undefined {
  return chips.some(({ isOn }) => isOn)
    ? undefined
    : { cause: 'The display is off, as a reset leaves it.', fix: 'Send 0x3F to each chip.' };
}

/** A whole picture is sent, and one chip gets none of it, or all of it. */
export function diagnoseSelects({ chips: all }: State, { chips, flags, count }: Transfers): Diagnosis[] {
  let [ever, always, bytes] = [0, 7, 0];
  for (let step = 0; chips && step < count; step++)
    if (flags[step] === RS_HIGH) [ever, always, bytes] = [ever | chips[step], always & chips[step], bytes + 1];
  const starved = ((1 << all.length) - 1) & ~ever;
  const isStuck = bytes > 0 && always !== 0 && always !== ever;
  // A small part of the glass may well be redrawn alone.
  const isOfWholeScreen = bytes >= all.length * CHIP_BYTES && flags.some((own) => own & EVENT);
  if (!isStuck && !(starved && isOfWholeScreen)) return [];
  const faults = [
    isStuck && `${chipNames(always)} is active for every data byte, so its chip takes the other chips’ data too`,
    starved > 0 && `the chip on ${chipNames(starved)} gets no data`,
  ].filter((fault) => fault !== false);
  return [
    {
      id: 'chip-select',
      title: 'The chips are not selected in turn',
      shows: 'One part of the glass is blank, or repeats another',
      isGuess: true,
      isMistake: true,
      step: flags.indexOf(RS_HIGH),
      cause: `As the selects are read here, ${listed(faults)}.`,
      fix: 'Check the pins that the driver uses as selects, and whether the module’s are active high or low.',
    },
  ];
}
