import { range } from '../../../base/arrays.ts';
import { listed, onOff } from '../../../base/text.ts';
import { EVENT, RS_HIGH, type Transfers } from '../../../bus/transfers.ts';
import type { Advice, Diagnosis } from '../../../findings/diagnosis.ts';
import { register } from '../../kit/common.ts';
import type { Register } from '../../kit/controller.ts';
import { NONE } from '../../kit/paged/pages.ts';
import { CHIP_BYTES, chipNames, FACT, type State } from './state.ts';

export function registers({ chips }: State): Register[] {
  return chips.flatMap(({ isOn, startLine, page, column, assumed }, index) => {
    const name = chipNames(1 << index);
    return [
      register(`${name} D`, isOn, `display ${onOff(isOn)}`, (assumed & FACT.display) !== 0),
      register(`${name} Z`, startLine, 'start line', (assumed & FACT.startLine) !== 0),
      register(`${name} X`, page === NONE ? '?' : page, 'page counter'),
      register(`${name} Y`, column === NONE ? '?' : column, 'column counter'),
    ];
  });
}

export function whyBlank({ chips }: State): Advice | undefined {
  return chips.some(({ isOn }) => isOn)
    ? undefined
    : { cause: 'The display is off, as a reset leaves it.', fix: 'Send 0x3F to each chip.' };
}

/** A whole picture is sent, and one chip gets none of it, or all of it. */
export function diagnoseSelects({ chips: all }: State, { chips, flags, count }: Transfers): Diagnosis[] {
  const masks = range(count).flatMap((step) => (flags[step] === RS_HIGH ? (chips?.[step] ?? []) : []));
  const [ever, always] = [masks.reduce((a, b) => a | b, 0), masks.reduce((a, b) => a & b, 7)];
  const starved = ((1 << all.length) - 1) & ~ever;
  const isStuck = always !== 0 && always !== ever;
  // A small part of the glass may well be redrawn alone.
  const isOfWholeGlass = masks.length >= all.length * CHIP_BYTES && flags.some((own) => own & EVENT);
  if (!isStuck && !(starved && isOfWholeGlass)) return [];
  const faults = [
    isStuck && `${chipNames(always)} is active for every data byte, so its chip takes the other chips’ data too`,
    starved > 0 && `the chip on ${chipNames(starved)} gets no data`,
  ].filter((fault) => fault !== false);
  return [
    {
      id: 'chip-select',
      title: 'The chips are not selected in turn',
      isGuess: true,
      isMistake: true,
      step: flags.indexOf(RS_HIGH),
      cause: `As the selects are read here, ${listed(faults)}.`,
      fix: 'Check the pins that the driver uses as selects, and whether the module’s are active high or low.',
    },
  ];
}
