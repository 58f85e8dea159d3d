// Does the display take bytes that are meant for another device on the same SPI bus?
import type { Analysis } from '../../analysis/analysis.ts';
import { lastAtMost } from '../../base/arrays.ts';
import { counted } from '../../base/text.ts';
import { formatDuration } from '../../base/units.ts';
import { moduleLinkOf } from '../../bus/link.ts';
import { EVENT, READ, type Transfers } from '../../bus/transfers.ts';
import { defineDiagnosis, type Diagnosis } from '../../findings/diagnosis.ts';
import type { Edit } from '../../findings/edit.ts';
import { LINE } from '../../wiring/roles.ts';
import { runsOf } from '../ledger.ts';
import { isOfTheBytes } from '../violations.ts';

/** In the time of one of the display's bytes. */
const SHORTEST_PAUSE = 8;
/** Two clocks differ if one is this many times as fast as the other. */
const OTHER_RATE = 1.4;
/** An interrupt can stretch a few bytes of software SPI, but not this many in a row. */
const FEWEST_BYTES = 8;

/** Bytes at another clock rate, from step `first` to step `last`. */
interface Stream {
  first: number;
  last: number;
}

interface Facts {
  when: string;
  bytes: number;
  pause: number;
  /** How many times as long as the display's bytes each byte takes. */
  slowness: number;
}

export const FOREIGN_TRAFFIC = defineDiagnosis({
  id: 'foreign-traffic',
  title: 'CS stays low, so the display takes another device’s data',
  symptoms: ['noise', 'shifted'],
  about: {
    meaning:
      'The display shares its SPI bus with another device, such as an SD card. While the display’s CS is low, the display also takes the bytes for that device.',
    seen: 'The area that was drawn last fills with noise, or settings change by themselves.',
    method:
      'After a pause in which CS stays low, bytes come at another clock rate while DC does not change. Those bytes overrun a window or violate a rule.',
    fix: 'Drive the display’s CS high after each transfer, and keep it high while another device uses the bus.',
  },
  isGuess: true,
  isMistake: true,
  weight: 'spoils',
  describe: ({ when, bytes, pause, slowness }: Facts) => ({
    shows: 'Data for another device reaches the display',
    cause: `CS stays low during a pause of ${formatDuration(pause, 2)}. From ${when}, the display takes ${counted(bytes, 'byte')} whose clock is ${Math.max(slowness, 1 / slowness).toFixed(1)} times ${slowness > 1 ? 'slower' : 'faster'} than its own. Those bytes are probably meant for another device on the bus.`,
    fix: 'Drive the display’s CS high after each transfer, and keep it high while another device uses the bus. Check that the pin for CS is a plain output, and that no other function drives it.',
  }),
});

const durationOf = ({ opens, closes }: Transfers, step: number): number => closes[step] - opens[step];

function isSelectedBefore({ bench, transfers: { opens, closes } }: Analysis, step: number): boolean {
  const { rows } = bench.signals.front;
  for (let row = rows.rowAt(closes[step - 1]) + 1, last = rows.rowAt(opens[step]); row <= last; row++)
    if (rows.changesAt(row) & LINE.CS) return false;
  return true;
}

function streamsIn(analysis: Analysis): Stream[] {
  const { transfers, resolution } = analysis;
  const { opens, closes, flags, count } = transfers;
  const streams: Stream[] = [];
  for (let first = 2; first < count; first++) {
    if (opens[first] - closes[first - 1] < SHORTEST_PAUSE * durationOf(transfers, first - 1)) continue;
    const level = flags[first - 1];
    if ((level | flags[first - 2]) & (EVENT | READ)) continue;
    const usual = Math.min(durationOf(transfers, first - 1), durationOf(transfers, first - 2));
    const [shortest, longest] = [usual / OTHER_RATE - resolution.ps, usual * OTHER_RATE + resolution.ps];
    const hasOtherRate = (step: number): boolean =>
      step < count &&
      !(flags[step] & EVENT) &&
      (durationOf(transfers, step) < shortest || durationOf(transfers, step) > longest);
    let end = first;
    while (hasOtherRate(end) && flags[end] === level) end++;
    // Only the display's driver moves DC. If DC moves at the new rate, that driver has changed its clock.
    if (end - first >= FEWEST_BYTES && !hasOtherRate(end) && isSelectedBefore(analysis, first))
      streams.push({ first, last: end - 1 });
    first = Math.max(first, end);
  }
  return streams;
}

/** The first stream that does harm, and where that harm is reported: at the write that it overruns, or else at its first byte. */
function firstHarm(analysis: Analysis, streams: Stream[]): { stream: Stream; step: number } | undefined {
  const overruns = [...runsOf(analysis.run)].filter(({ writes, cycle }) => cycle > 0 && writes % cycle !== 0);
  const starts = Int32Array.from(overruns, ({ first }) => first);
  const violations = analysis.findings.filter((finding) => isOfTheBytes(finding, analysis));
  for (const stream of streams) {
    const overrun = overruns[lastAtMost(starts, stream.first)];
    if (overrun && overrun.last > stream.first) return { stream, step: overrun.first };
    const violates = violations.some(
      ({ weight, occurrences: { steps, count } }) =>
        weight !== 'tolerated' && steps[lastAtMost(steps, stream.last, count)] >= stream.first,
    );
    if (violates) return { stream, step: stream.first };
  }
  return undefined;
}

export function foreignTraffic(analysis: Analysis): Diagnosis[] {
  const { transfers, bench, wording } = analysis;
  const { link } = bench.interpretation;
  const streams = moduleLinkOf(link).bus === 'serial' && !link.backpack ? streamsIn(analysis) : [];
  const harm = streams.length > 0 && firstHarm(analysis, streams);
  if (!harm) return [];
  const { first, last } = harm.stream;
  const facts = {
    when: wording.when(first),
    bytes: last - first + 1,
    pause: transfers.opens[first] - transfers.closes[first - 1],
    slowness: durationOf(transfers, first + 1) / durationOf(transfers, first - 1),
  };
  const edit: Edit = { transfers: (editor) => streams.forEach((stream) => editor.drop(stream.first, stream.last)) };
  return [FOREIGN_TRAFFIC.of(facts, { step: harm.step, edit })];
}
