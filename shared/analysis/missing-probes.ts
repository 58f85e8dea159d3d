// Lines of a parallel bus that the traffic needs and the capture lacks.
import { counted, listed } from '../base/text.ts';
import { isParallel } from '../bus/link.ts';
import type { Capture } from '../capture/capture.ts';
import { MISSING_PROBE } from '../controllers/kit/faults.ts';
import { type Limitation, limitationCase } from '../findings/limitation.ts';
import { channelsOf } from '../wiring/pins.ts';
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
        ? ` If channels are short, the probes on ${listed(spare)} can be spared first.`
        : '';
    return {
      title: missing.length > 1 ? 'Data lines have no probe' : 'A data line has no probe',
      cause: `There is no probe on ${listed(missing)}. The timing of the probed lines is checked, but those bits of every byte are unknown, so the commands and the screen cannot be judged.`,
      fix: `${hasUnusedChannels ? 'If other channels are these lines, say so with --map. If not, probe' : 'Probe'} ${listed(missing)} too, and capture again.${hint}`,
      headline: `no probe on ${listed(missing)}`,
    };
  },
});

const NO_RD_PROBE = limitationCase(MISSING_PROBE, {
  denies: { lines: LINE.RD },
  describe: () => ({
    title: 'RD has no probe',
    cause: 'RD has no probe, so reads do not show.',
    fix: 'Probe RD too. If it is tied high, say so with --map RD=high.',
  }),
});

const NO_RW_PROBE = limitationCase(MISSING_PROBE, {
  isGuess: true,
  denies: { lines: LINE.RW },
  describe: ({ answered }: { answered: number }) => ({
    title: 'RW has no probe, and the host seems to read',
    cause: `In ${counted(answered, 'strobe')} the data lines change just after E rises, as they do when the module answers a read. With no probe on RW, reads cannot be told from writes for sure.`,
    fix: 'Probe RW too, and capture again. If it is tied low, say so with --map RW=low.',
    headline: 'no probe on RW',
  }),
});

export function missingDataLines(
  { channels }: Capture,
  { interpretation, signals: { trace } }: Bench,
  { model, log }: Run,
): Limitation[] {
  if (!isParallel(interpretation.link)) return [];
  const lines = (model.dataLinesInUse?.(log) ?? DATA_LINES) & ~trace.wired;
  if (lines === 0) return [];
  const missing = DATA_ROLES.filter((role) => lines & LINE[role]);
  const spare = (['RES', 'CS', 'VDD'] as const).filter((role) => interpretation.pins[role]?.channel);
  const hasUnusedChannels = channels.length > channelsOf(interpretation.pins).length;
  return [NO_DATA_PROBE.of({ missing, spare, hasUnusedChannels }, { denies: { lines } })];
}

export function missingReadLine(
  { interpretation, signals: { trace } }: Bench,
  { bus: { answers } }: Run,
): Limitation[] {
  if (interpretation.link.bus === '80' && !(trace.wired & LINE.RD)) return [NO_RD_PROBE.of()];
  // A host that sets its data late does so for commands and data alike.
  const [fewer, more] = answers.toSorted((a, b) => a.answered - b.answered);
  if (more.answered < 2 || fewer.strobes < 4 || fewer.answered > fewer.strobes / 50) return [];
  return [NO_RW_PROBE.of({ answered: more.answered })];
}
