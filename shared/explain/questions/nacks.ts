// A display that answers on I²C for only part of the time. A host stops after a NACK, so those frames carry no data.
import type { Analysis } from '../../analysis/analysis.ts';
import { lastAtMost, maxBy } from '../../base/arrays.ts';
import { counted, hex } from '../../base/text.ts';
import { isMultiplexer, scanI2c } from '../../bus/i2c.ts';
import { bytesText } from '../../controllers/kit/command-table.ts';
import { defineDiagnosis, type Diagnosis } from '../../findings/diagnosis.ts';
import { showsInitSequence } from '../ledger.ts';

/** A bus scan tries each address once, so one NACK is no fault. */
const [FEWEST_AT_THE_END, FEWEST_BETWEEN] = [2, 3];
const switchesChannels = ({ address, bytes }: Frame): boolean => isMultiplexer(address) && bytes.length === 1;

interface Frame {
  address: number;
  bytes: number[];
  time: number;
}

/** Frames that get a NACK, with no acknowledged frame between them. */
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

interface Nacks {
  address: number;
  frames: number;
  from: string;
  /** Left out if the NACKs go on to the end of the capture. */
  to?: string;
  /** The last write to another device before the first NACK. */
  before?: { address: number; bytes: number[]; when: string; isChannelSwitch: boolean };
}

export const ANSWERS_LATE = defineDiagnosis({
  id: 'answers-late',
  title: 'The init sequence is sent before the display is ready',
  symptoms: ['blank', 'noise'],
  about: {
    meaning: 'The firmware sends the init sequence before the display is ready to acknowledge its I²C address.',
    seen: 'The display stays blank after power-on, and often works after a reset of the host alone.',
    method: 'At least the first three frames to the display get a NACK, and no init sequence follows them.',
    fix: 'Wait until the display acknowledges its address, and then send the init sequence.',
  },
  isGuess: true,
  isMistake: true,
  garbles: true,
  describe: ({ address, frames, to }: Required<Pick<Nacks, 'address' | 'frames' | 'to'>>) => ({
    shows: 'The display may stay blank',
    cause: `The first ${counted(frames, 'frame')} to I²C address ${hex(address)} get a NACK, up to ${to}. The display acknowledges later frames, but those hold no init sequence.`,
    fix: 'Wait until the display has power and acknowledges its address, and then send the init sequence.',
  }),
});

export const STOPPED_ANSWERING = defineDiagnosis({
  id: 'stopped-answering',
  title: 'The display stops acknowledging on I²C',
  symptoms: ['part-missing', 'blank'],
  about: {
    meaning:
      'The display acknowledges its I²C address at first, and later does not. It may have lost its supply, or a multiplexer may have switched it away.',
    seen: 'The picture freezes, misses an update, or goes blank.',
    method: 'After the display has taken data, its last two frames, or three frames in a row, get a NACK.',
    fix: 'Check the supply, RES, the wires and any multiplexer. Make the driver send the init sequence again after a NACK.',
  },
  isMistake: true,
  garbles: true,
  describe({ address, frames, from, to, before }: Nacks) {
    const trigger = before
      ? ` Just before, at ${before.when}, the firmware sends ${bytesText(before.bytes)} to address ${hex(before.address)}.`
      : '';
    const multiplexer = before?.isChannelSwitch ? ' That write looks like a multiplexer’s channel selection.' : '';
    return {
      title: `The display stops acknowledging on I²C${to ? ' for a while' : ''}`,
      shows: to ? 'An update of the picture may be lost' : 'The picture is no longer updated',
      cause: `Address ${hex(address)} is acknowledged at first. Then ${counted(frames, 'frame')} get a NACK, from ${from} to ${to ?? 'the end of the capture'}.${trigger}${multiplexer}`,
      fix: before?.isChannelSwitch
        ? `Select the display’s channel on the multiplexer at ${hex(before.address)} before each frame to the display.`
        : `Check the display’s supply, RES and wires at ${from}. Make the driver send the init sequence again after a NACK.`,
    };
  },
});

export function diagnoseNacks(analysis: Analysis): Diagnosis[] {
  const { run, transfers, bench } = analysis;
  if (run.nacks.length === 0 || transfers.writes === 0) return [];
  const losesFrames = ({ isLast, calls, inARow, followsAnswer }: Spell): boolean =>
    // It is OK to poll until the display answers, and then send the init sequence.
    isLast
      ? followsAnswer && calls >= FEWEST_AT_THE_END
      : inARow >= FEWEST_BETWEEN && (followsAnswer || !showsInitSequence(analysis));
  const spell = maxBy(spellsOf(analysis).filter(losesFrames), ({ isLast, calls }) => (isLast ? Infinity : calls));
  if (!spell) return [];
  const { from, to, calls, inARow, followsAnswer, isLast, before } = spell;
  const [address, at] = [bench.interpretation.address ?? 0, (time: number): string => analysis.formatTime(time)];
  const step = Math.max(0, lastAtMost(transfers.closes, from, transfers.count));
  if (!followsAnswer) return [ANSWERS_LATE.of({ address, frames: calls, to: at(to) }, { step })];
  const facts = {
    address,
    frames: calls,
    from: at(from),
    to: isLast ? undefined : at(to),
    before: before && { ...before, when: at(before.time), isChannelSwitch: switchesChannels(before) },
  };
  const isGuess = inARow < FEWEST_AT_THE_END;
  return [STOPPED_ANSWERING.of(facts, { step, isGuess, weight: isLast && !isGuess ? 'spoils' : 'risks' })];
}
