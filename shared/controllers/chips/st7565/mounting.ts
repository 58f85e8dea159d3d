// Settings that suit a panel which is wired or mounted differently from this module's.
import { range } from '../../../base/arrays.ts';
import { counted, hex } from '../../../base/text.ts';
import { defineDiagnosis, type Diagnosis } from '../../../findings/diagnosis.ts';
import type { ModelContext } from '../../kit/controller.ts';
import { withSettings } from '../../kit/paged/edits.ts';
import { NONE } from '../../kit/paged/pages.ts';
import { FACT, type State } from './state.ts';
import { TABLE } from './table.ts';

export const START_LINE = defineDiagnosis({
  id: 'start-line',
  title: 'The start line does not suit this module',
  symptoms: ['shifted'],
  about: {
    meaning:
      'The ST7565’s start line chooses the RAM line that the first row shows. The driver sets the start line of a differently wired panel.',
    seen: 'The picture is shifted up or down and wraps around, often by half its height.',
    method: 'The start line is set to only one value, and this module needs another value.',
    fix: 'Send the Start Line that the module needs. For most modules that is 0x40.',
  },
  isGuess: true,
  isMistake: true,
  describe: ({ startLine, rowOffset }: { startLine: number; rowOffset: number }) => ({
    cause: `The start line is ${startLine}, but this module needs ${rowOffset}. The picture moves by ${counted((startLine - rowOffset) & 63, 'row')}, and wraps around.`,
    shows: 'The picture is shifted up or down',
    fix: `Send Start Line (${hex(0x40 + rowOffset)}). If your display looks correct, its panel is wired differently: select the matching module.`,
  }),
});

export const MOUNTING = defineDiagnosis({
  id: 'mounting',
  title: 'The panel may be mounted upside down',
  symptoms: ['upside-down'],
  about: {
    meaning:
      'Some ST7565 modules, such as the NHD-C12864 and the JLX12864, have the panel turned by 180°. The driver’s settings suit such a module.',
    seen: 'Either the real display or the replay is upside down.',
    method: 'The driver sends Column Direction (0xA1) and Row Direction (0xC0), and no mirror is set for the replay.',
    fix: 'If the real display is upside down, send 0xA0 and 0xC8. If only the replay is upside down, mirror both axes (--mirror xy).',
  },
  weight: 'tolerated',
  isGuess: true,
  describe: () => ({
    cause:
      'The driver sends Column Direction (0xA1) and Row Direction (0xC0). These settings suit a panel that is turned by 180°, as on the NHD-C12864 or the JLX12864.',
    fix: 'If your display is upside down, send 0xA0 and 0xC8 instead. If only the replay is upside down, mirror both axes (--mirror xy).',
  }),
});

export function diagnoseMounting(
  state: State,
  { board: { rowOffset = 0 }, flips, transfers }: ModelContext,
): Diagnosis[] {
  const { startLine, startLineStep, scrolls, scansUp, ADC, assumed } = state;
  // A driver that scans the other way may make up for a panel's row offset in its pages.
  const isKnown = startLineStep !== NONE || !(assumed & FACT.startLine);
  const isOffset = isKnown && !scrolls && startLine !== rowOffset && (scansUp || rowOffset === 0);
  const isTurned = ADC && !scansUp && !flips.x && !flips.y && !(assumed & (FACT.ADC | FACT.scan));
  const edit = withSettings({ transfers, table: TABLE }, { bytes: [0x40 + rowOffset], codes: range(64, 0x40) });
  return [
    ...(isOffset
      ? [START_LINE.of({ startLine, rowOffset }, { step: startLineStep === NONE ? undefined : startLineStep, edit })]
      : []),
    ...(isTurned ? [MOUNTING.of()] : []),
  ];
}
