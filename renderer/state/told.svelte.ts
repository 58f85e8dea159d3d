// What the user says of the real display: what it does, and what it should show.
import type { Setup } from '../../shared/analysis/setup.ts';
import { toProblem } from '../../shared/base/errors.ts';
import type { OtherScreen } from '../../shared/explain/other-screens.ts';
import type { Symptom } from '../../shared/findings/fault.ts';
import { describeOptions } from '../../shared/report/report.ts';
import type { ExpectedSource, Told } from '../../shared/session/observed.ts';
import { smallFileOf } from '../../shared/session/shell.ts';
import { session } from './session.svelte.ts';
import { tabs } from './tabs.svelte.ts';
import { ui } from './ui.svelte.ts';

/** Some analyzers export a capture as .txt, but no screen holds this much text. */
const MOST_TEXT_BYTES = 2048;

export const isExpectedFile = ({ name, type, size }: File): boolean =>
  type.startsWith('image/') ||
  /\.(png|p[bgpn]m)$/i.test(name) ||
  (/^[^.]*$|\.te?xt$/i.test(name) && size <= MOST_TEXT_BYTES);

class Telling {
  private serial = 0;

  /** A symptom is of one capture, since the next may be of fixed firmware. The expected picture stays. */
  private get seen(): typeof ui.seen {
    return ui.seen?.captureKey === session.capture?.captureKey ? ui.seen : undefined;
  }

  get symptoms(): Symptom[] {
    return this.seen?.symptoms ?? [];
  }

  /** The variant that the user picked by its picture, for as long as the setup has it. */
  get variant(): NonNullable<typeof ui.seen>['variant'] {
    const variant = this.seen?.variant;
    const isKept = ([key, value]: [string, unknown]): boolean => session.setup[key as keyof Setup] === value;
    return variant && Object.entries(variant.board).every(isKept) ? variant : undefined;
  }

  get all(): Told {
    return { symptoms: this.symptoms, expected: ui.expected };
  }

  setSymptoms(symptoms: Symptom[], variant = this.variant): void {
    ui.seen = session.capture && { captureKey: session.capture.captureKey, symptoms, variant };
  }

  toggle(symptom: Symptom): void {
    const { symptoms } = this;
    this.setSymptoms(
      symptoms.includes(symptom) ? symptoms.filter((other) => other !== symptom) : [...symptoms, symptom],
    );
  }

  /** The replay then shows what the display does, so the display no longer looks different. */
  async chooseVariant({ board = {}, module }: OtherScreen): Promise<void> {
    const name = board.module ? `the ${module.name}` : describeOptions(board).join(', ');
    const before = Object.fromEntries(Object.keys(board).map((key) => [key, session.setup[key as keyof Setup]]));
    this.setSymptoms([], { name, board, before, symptoms: this.symptoms });
    ui.asks = undefined;
    await session.change(board);
  }

  async undoVariant(): Promise<void> {
    const { variant } = this;
    if (!variant) return;
    await session.change(variant.before);
    this.setSymptoms(variant.symptoms);
    ui.asks = 'symptoms';
  }

  expectText(text: string): void {
    ui.expected = text ? { serial: ++this.serial, text } : undefined;
  }

  async expectFile(file: File): Promise<void> {
    const { activeId } = tabs;
    try {
      const expected: ExpectedSource = { serial: ++this.serial, ...(await smallFileOf(file)) };
      if (activeId === tabs.activeId) [ui.expected, ui.tab, ui.asks] = [expected, 'findings', undefined];
    } catch (error) {
      session.problem = { ...toProblem(error), file: file.name };
    }
  }
}

export const told = new Telling();
