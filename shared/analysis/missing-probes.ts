// Lines of a parallel bus that the traffic needs and the capture lacks.
import { counted, listed } from '../base/text.ts';
import { isParallel } from '../bus/link.ts';
import { type Capture, moves } from '../capture/capture.ts';
import { MISSING_PROBE } from '../controllers/kit/faults.ts';
import { roleByName } from '../detect/names/roles.ts';
import { type Limitation, limitationCase } from '../findings/limitation.ts';
import { channelsBeside, channelsOf, listChannels } from '../wiring/pins.ts';
import { DATA_LINES, DATA_ROLES, LINE, type Role } from '../wiring/roles.ts';
import type { Bench } from './bench.ts';
import type { Run } from './run.ts';

interface MissingData {
  missing: Role[];
  /** Probed lines that matter less than the missing ones. */
  spare: Role[];
  hasUnusedChannels: boolean;
}

const NO_DATA_PROBE = limitationCase(MISSING_PROBE, {
  describe({ missing, spare, hasUnusedChannels }: MissingData) {
    const hint =
      spare.length >= missing.length
        ? ` If you have too few channels, first take the probes off ${listed(spare)}.`
        : '';
    const unused = hasUnusedChannels
      ? ' If the capture has the missing lines under other names, add them to the wiring instead (--map).'
      : '';
    return {
      title: missing.length > 1 ? 'Data lines have no probe' : 'A data line has no probe',
      cause: `Without ${listed(missing)}, part of every byte is unknown, so the commands and the picture cannot be checked. The timing of the probed lines is checked.`,
      fix: `Probe ${listed(missing)} too, and capture again.${hint}${unused}`,
      headline: `${listed(missing)} ${missing.length > 1 ? 'have' : 'has'} no probe`,
    };
  },
});

interface UnidentifiedData {
  missing: Role[];
  /** The channels that may be those lines. */
  candidates: string;
  isPart: boolean;
}

const DATA_NOT_IDENTIFIED = limitationCase(MISSING_PROBE, {
  describe({ missing, candidates, isPart }: UnidentifiedData) {
    const fromWhole = isPart
      ? ' Or check the whole file and save its setup (--save-setup), then check the part with that setup (--setup).'
      : '';
    return {
      title: missing.length > 1 ? 'Data lines were not identified' : 'A data line was not identified',
      cause: `These channels change, but could not be matched to a data line: ${candidates}. Without ${listed(missing)}, the commands and the picture cannot be checked. The timing of the other lines is checked.`,
      fix: `Add ${listed(missing)} to the wiring (--map).${fromWhole} If a data line is not in the capture, probe it and capture again.`,
      headline: `${listed(missing)} ${missing.length > 1 ? 'were' : 'was'} not identified`,
    };
  },
});

const NO_RD_PROBE = limitationCase(MISSING_PROBE, {
  denies: { lines: LINE.RD },
  describe: () => ({
    title: 'RD has no probe',
    cause: 'RD has no probe, so the capture does not show reads.',
    fix: 'Probe RD too. If RD is tied high, set RD to high in the wiring (--map RD=high).',
  }),
});

const NO_RW_PROBE = limitationCase(MISSING_PROBE, {
  isGuess: true,
  denies: { lines: LINE.RW },
  describe: ({ answered }: { answered: number }) => ({
    title: 'RW has no probe, and the host seems to read',
    cause: `In ${counted(answered, 'transfer')}, the data lines change just after E rises, as they do when the module answers a read. Without RW, the replay cannot reliably tell reads from writes.`,
    fix: 'Probe RW too, and capture again. If RW is tied low, set RW to low in the wiring (--map RW=low).',
    headline: 'RW has no probe',
  }),
});

export function missingDataLines(
  capture: Capture,
  { interpretation, signals: { trace } }: Bench,
  { model, log }: Run,
): Limitation[] {
  if (!isParallel(interpretation.link)) return [];
  const lines = (model.dataLinesInUse?.(log) ?? DATA_LINES) & ~trace.wired;
  if (lines === 0) return [];
  const missing = DATA_ROLES.filter((role) => lines & LINE[role]);
  const { channels, isPart = false } = capture;
  const unnamed = channelsBeside(channels, channelsOf(interpretation.pins)).filter(
    (channel) => !roleByName(channel) && moves(capture, channel),
  );
  // In a short part, some of the data lines may not change at all.
  if (unnamed.length >= (isPart ? 1 : missing.length))
    return [DATA_NOT_IDENTIFIED.of({ missing, candidates: listChannels(unnamed), isPart }, { denies: { lines } })];
  const spare = (['RES', 'CS', 'VDD'] as const).filter((role) => interpretation.pins[role]?.channel);
  const hasUnusedChannels = channels.length > channelsOf(interpretation.pins).length;
  return [NO_DATA_PROBE.of({ missing, spare, hasUnusedChannels }, { denies: { lines } })];
}

export function missingReadLine(
  { interpretation, signals: { trace } }: Bench,
  { bus: { answers } }: Run,
): Limitation[] {
  if (interpretation.link.bus === '80' && !(trace.wired & LINE.RD)) return [NO_RD_PROBE.of()];
  // A host that only sets its data late would do so at both levels of RS. Late data at one level means reads.
  const [fewer, more] = answers.toSorted((a, b) => a.answered - b.answered);
  if (more.answered < 2 || fewer.strobes < 4 || fewer.answered > fewer.strobes / 50) return [];
  return [NO_RW_PROBE.of({ answered: more.answered })];
}
