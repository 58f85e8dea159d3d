// The causes as the window shows them, and how they change with what the user says of the real display.
import type { Analysis } from '../analysis/analysis.ts';
import type { Finding } from '../analysis/findings.ts';
import { type Problem, toProblem } from '../base/errors.ts';
import { BUSY_MARGIN } from '../controllers/kit/faults.ts';
import { type Cause, idsIn } from '../explain/causes.ts';
import { type Held, holdAgainst } from '../explain/expected/hold.ts';
import type { Picture } from '../explain/explanation.ts';
import { replayedScreen } from '../explain/replayed.ts';
import { explainObserved } from '../explain/observed.ts';
import { type OtherScreen, otherScreens } from '../explain/other-screens.ts';
import type { Diagnosis } from '../findings/diagnosis.ts';
import type { Symptom } from '../findings/fault.ts';
import type { ScreenComparison } from '../picture/compare.ts';
import { type Expected, expectedText, readExpected } from '../picture/expected.ts';
import { type AfterFix, afterFixOf } from '../report/after-fix.ts';
import type { Question } from '../report/report.ts';
import { rejectIfLarge } from '../stored/text.ts';

/** A file, or typed text. A message keeps no identity, so `serial` tells one from the next. */
export type ExpectedSource = { serial: number } & ({ name: string; bytes: Uint8Array } | { text: string });

/** What the user says of the real display. */
export interface Told {
  symptoms: Symptom[];
  expected?: ExpectedSource;
}

export type CauseView = Cause<Omit<Finding, 'occurrences'>> & {
  afterFix?: AfterFix;
  /** What the display shows if it is the variant, or has the slow oscillator, that this cause suspects. */
  candidate?: OtherScreen;
};

export interface Observed {
  picture: Picture;
  answer: string;
  causes: CauseView[];
  /** Of the screen at the end of the capture. */
  comparison?: ScreenComparison;
  marks?: Uint8Array;
  /** Why the expected picture cannot be used. */
  problem?: Problem;
}

/** The occurrences stay with the engine: there may be millions. */
export const plain = <Found extends Finding>(finding: Found): Omit<Found, 'occurrences'> => ({
  ...finding,
  occurrences: undefined,
});

/** An edit holds functions, which cannot be sent to the window. */
const withoutEdit = (diagnosis: Diagnosis): Diagnosis => ({ ...diagnosis, edit: undefined });

export const causeView = (cause: Cause, analysis: Analysis): CauseView => ({
  ...cause,
  edit: undefined,
  afterFix: afterFixOf(cause, analysis),
  diagnosis: cause.diagnosis && withoutEdit(cause.diagnosis),
  diagnoses: cause.diagnoses.map(withoutEdit),
  finding: cause.finding && plain(cause.finding),
  findings: cause.findings.map(plain),
});

function isSuspectedBy(cause: Cause, { board }: OtherScreen): boolean {
  if (!board) return false;
  if (board.foscHz) return idsIn(cause).includes(BUSY_MARGIN.id);
  return JSON.stringify(cause.diagnosis?.suspects) === JSON.stringify(board);
}

type Reading = Partial<Held> & { expected?: Expected; problem?: Problem };

/** Keeps its costly answers, so that a click on a symptom repeats no replay and no search. */
export class Observer {
  private others: OtherScreen[] | undefined;
  private last: { serial: number; reading: Promise<Reading> } | undefined;

  constructor(private readonly analysis: Analysis) {}

  async observe({ symptoms, expected }: Told): Promise<Observed> {
    const { analysis } = this;
    const { comparison, marks, difference, problem } = await this.read(expected);
    const { picture, answer, causes } = explainObserved(analysis, { symptoms, difference });
    const others = symptoms.length ? (this.others ??= otherScreens(analysis)) : [];
    const views = causes.map((cause) => ({
      ...causeView(cause, analysis),
      candidate: others.find((other) => isSuspectedBy(cause, other)),
    }));
    return { picture, answer, causes: views, comparison, marks, problem };
  }

  /** For a report. It leaves out an expected picture that cannot be used, as the window does. */
  async question({ symptoms, expected }: Told): Promise<Question> {
    return { symptoms, expected: (await this.read(expected)).expected };
  }

  private async read(source: ExpectedSource | undefined): Promise<Reading> {
    if (!source) return {};
    if (this.last?.serial !== source.serial) {
      const reading = this.hold(source).catch((error: unknown) => ({ problem: toProblem(error) }));
      this.last = { serial: source.serial, reading };
    }
    return this.last.reading;
  }

  private async hold(source: ExpectedSource): Promise<Reading> {
    const { analysis } = this;
    if ('bytes' in source) rejectIfLarge(source.bytes, source.name);
    const expected =
      'text' in source ? expectedText(source.text) : await readExpected(analysis.module, source.bytes, source.name);
    return { expected, ...holdAgainst(analysis, expected, replayedScreen(analysis)) };
  }
}
