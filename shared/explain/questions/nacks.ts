// A display that answers on I²C for only part of the time. A host stops at a refused address, so those frames carry nothing.
import type { Analysis } from '../../analysis/analysis.ts';
import { lastAtMost, maxBy } from '../../base/arrays.ts';
import { counted, hex } from '../../base/text.ts';
import { isMultiplexer, scanI2c } from '../../bus/i2c.ts';
import { bytesText } from '../../controllers/kit/command-table.ts';
import { type Diagnosis, GARBLED } from '../../findings/diagnosis.ts';
import { showsInitSequence } from '../ledger.ts';

/** A scan calls each address once. */
const [FEWEST_AT_THE_END, FEWEST_BETWEEN] = [2, 3];
const switchesChannels = ({ address, bytes }: Frame): boolean => isMultiplexer(address) && bytes.length === 1;

interface Frame {
  address: number;
  bytes: number[];
  time: number;
}

/** Refused calls with no answered one between them. */
interface Spell {
  from: number;
  to: number;
  calls: number;
  /** The most calls that came with no frame for another address between them. */
  inARow: number;
  followsAnswer: boolean;
  isLast: boolean;
  /** The last write to another device since the display answered. */
  before?: Frame;
}

function spellsOf({ bench: { signals, interpretation } }: Analysis): Spell[] {
  const spells: Spell[] = [];
  let [hasTakenData, inARow] = [false, 0];
  let [other, spell]: [Frame?, Spell?] = [];
  scanI2c(signals.front, {
    byte({ header, index, value, acknowledged, time }) {
      if (header >> 1 !== interpretation.address) {
        inARow = 0;
        if (header & 1 || !acknowledged) return;
        if (index === 1 && (!other || !switchesChannels(other) || isMultiplexer(header >> 1)))
          other = { address: header >> 1, bytes: [], time };
        if (index > 0 && other?.address === header >> 1 && other.bytes.length < 4) other.bytes.push(value);
      } else if (index > 0) hasTakenData ||= acknowledged;
      else if (acknowledged) {
        if (spell) spell.isLast = false;
        [other, spell, inARow] = [undefined, undefined, 0];
      } else {
        if (!spell)
          spells.push(
            (spell = {
              from: time,
              to: time,
              calls: 0,
              inARow: 0,
              followsAnswer: hasTakenData,
              isLast: true,
              before: other,
            }),
          );
        Object.assign(spell, { to: time, calls: spell.calls + 1, inARow: Math.max(spell.inARow, ++inARow) });
      }
    },
  });
  return spells;
}

export function diagnoseNacks(analysis: Analysis): Diagnosis[] {
  const { run, transfers, bench } = analysis;
  if (run.nacks.length === 0 || transfers.writes === 0) return [];
  const losesFrames = ({ isLast, calls, inARow, followsAnswer }: Spell): boolean =>
    // To call until the display answers, and only then to set it up, is sound.
    isLast
      ? followsAnswer && calls >= FEWEST_AT_THE_END
      : inARow >= FEWEST_BETWEEN && (followsAnswer || !showsInitSequence(analysis));
  const spell = maxBy(spellsOf(analysis).filter(losesFrames), ({ isLast, calls }) => (isLast ? Infinity : calls));
  if (!spell) return [];
  const { from, to, calls, inARow, followsAnswer, isLast, before } = spell;
  const [address, at] = [hex(bench.interpretation.address ?? 0), (time: number): string => analysis.formatTime(time)];
  const step = Math.max(0, lastAtMost(transfers.closes, from, transfers.count));
  const common = { isMistake: true, step, explains: [GARBLED, 'missing-ack'] };
  if (!followsAnswer)
    return [
      {
        ...common,
        id: 'answers-late',
        title: 'The display answers only after its set-up',
        isGuess: true,
        cause: `${address} refuses its first ${counted(calls, 'frame')}, up to ${at(to)}, and no set-up follows them.`,
        fix: 'Wait until the display has power and acknowledges its address, and only then set it up.',
      },
    ];
  const switched = before && switchesChannels(before);
  const trigger = before
    ? ` Just before, at ${at(before.time)}, ${hex(before.address)} is sent ${bytesText(before.bytes)}${switched ? ': that is a multiplexer’s choice of channels' : ''}.`
    : '';
  return [
    {
      ...common,
      id: 'stopped-answering',
      title: isLast ? 'The display stops answering' : 'The display stops answering for a while',
      shows: isLast ? 'The display stops answering, and gets no more of the picture' : undefined,
      isGuess: inARow < FEWEST_AT_THE_END,
      weight: isLast && inARow >= FEWEST_AT_THE_END ? 'spoils' : 'risks',
      cause: `${address} answers at first, and then refuses ${counted(calls, 'frame')}, from ${at(from)} to ${isLast ? 'the end' : at(to)}.${trigger}`,
      fix: switched
        ? `Select the display’s channel on ${hex(before.address)} again before each of its frames.`
        : 'Check the display’s supply, RES and wires at that moment. Have the driver notice a refusal, and set the display up again.',
    },
  ];
}
