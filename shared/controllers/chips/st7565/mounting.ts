// Settings that suit a panel which is wired or mounted differently from this module's.
import { hex } from '../../../base/text.ts';
import { defineDiagnosis, type Diagnosis } from '../../../findings/diagnosis.ts';
import type { ModelContext } from '../../kit/controller.ts';
import { NONE } from '../../kit/paged/pages.ts';
import { FACT, type State } from './state.ts';

export const START_LINE = defineDiagnosis({
  id: 'start-line',
  title: 'The picture starts part-way down',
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
    cause: `The start line is set once, to ${startLine}. This glass is upright with ${rowOffset}, so the picture is moved by ${(startLine - rowOffset) & 63} rows and wraps round.`,
    fix: `Send ${hex(0x40 + rowOffset)}. If the real picture is right, your glass is wired otherwise: choose its module.`,
  }),
});

export const MOUNTING = defineDiagnosis({
  id: 'mounting',
  title: 'The glass may be mounted the other way up',
  symptoms: ['upside-down'],
  about: {
    meaning:
      'Some ST7565 modules, such as the NHD-C12864 and the JLX12864, have the panel turned by 180°. The driver’s settings suit such a module.',
    seen: 'Either the real display or the replay is upside down.',
    method: 'The driver sends ADC Select (0xA1) and COM Direction (0xC0), and no mirror is set for the replay.',
    fix: 'If the real display is upside down, send 0xA0 and 0xC8. If only the replay is upside down, mirror both axes (--mirror xy).',
  },
  weight: 'tolerated',
  isGuess: true,
  describe: () => ({
    cause:
      'The driver sends 0xA1 and 0xC0, as for a glass that is turned by 180°, such as the NHD-C12864 or the JLX12864.',
    fix: 'If the picture here is upside down and the real one is not, use --mirror xy. If the real one is, send 0xA0 and 0xC8.',
  }),
});

export function diagnoseMounting(state: State, { board: { rowOffset = 0 }, flips }: ModelContext): Diagnosis[] {
  const { startLine, startLineStep, scrolls, scansUp, ADC, assumed } = state;
  // A driver that scans the other way may make up for a glass's row offset in its pages.
  const isOffset = startLineStep !== NONE && !scrolls && startLine !== rowOffset && (scansUp || rowOffset === 0);
  const isTurned = ADC && !scansUp && !flips.x && !flips.y && !(assumed & (FACT.ADC | FACT.scan));
  return [
    ...(isOffset ? [START_LINE.of({ startLine, rowOffset }, { step: startLineStep })] : []),
    ...(isTurned ? [MOUNTING.of()] : []),
  ];
}
