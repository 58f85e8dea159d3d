import type { Span } from '../../shared/analysis/findings.ts';
import { clamp } from '../../shared/base/arrays.ts';
import { counted, grouped } from '../../shared/base/text.ts';
import { formatDuration, formatMoment, MS, NS } from '../../shared/base/units.ts';
import type { CaptureInfo, Target } from '../../shared/session/protocol.ts';

const NARROWEST_VIEW = 5 * NS;
const FITTED_PLAY_MS = 8000;

/** Where in the capture the user is: the moment, the stretch in view, and what is selected. */
class Playhead {
  time = $state(0);
  view = $state.raw<Span>({ from: 0, to: 1 });
  selection = $state.raw<Target>();
  cursors = $state<{ A?: number; B?: number }>({});
  /** Where the pointer is on the waveform, as a share of the view. Forgotten when the playhead moves after it. */
  pointer: number | undefined;
  isPlaying = $state(false);
  /** Capture time for each unit of real time; 0 fits the traffic into a few seconds. */
  speed = $state(0);
  private capture = $state.raw<Pick<CaptureInfo, 'origin' | 'duration' | 'traffic' | 'isInSamples'>>({
    isInSamples: false,
    origin: 0,
    duration: 1,
    traffic: { from: 0, to: 1 },
  });
  private animation = 0;

  private openingView: Span | undefined;
  private followedTime: number | undefined;

  /** Moves the playhead, the view and the cursors with their commands, for the capture that is adopted next. */
  async follow(delaysAt: (times: number[]) => Promise<number[]>): Promise<void> {
    const { time, screenTime, view, duration } = this;
    const { A, B } = this.cursors;
    const anchor = time >= view.from && time <= view.to ? time : (view.from + view.to) / 2;
    const [ofScreen, ofView, ofA, ofB] = await delaysAt([screenTime, anchor, A ?? 0, B ?? 0]);
    this.followedTime = screenTime < duration ? Math.max(0, screenTime + ofScreen) : Infinity;
    if (view !== this.openingView) this.view = { from: view.from + ofView, to: view.to + ofView };
    this.cursors = { ...(A !== undefined && { A: A + ofA }), ...(B !== undefined && { B: B + ofB }) };
  }

  /** `keepsPlace` is for the same file, under another setup or exported again. */
  adopt(capture: CaptureInfo, keepsPlace: boolean): void {
    const time = this.followedTime ?? (this.screenTime < this.duration ? this.screenTime : Infinity);
    const isZoomed = keepsPlace && this.view !== this.openingView;
    this.followedTime = undefined;
    this.capture = capture;
    this.pause();
    this.selection = undefined;
    this.time = keepsPlace ? Math.min(time, capture.duration) : capture.duration;
    if (!keepsPlace) this.cursors = {};
    if (isZoomed) return this.show(this.view);
    const { from, to } = capture.traffic;
    this.show({ from: from - (to - from) / 50, to: to + (to - from) / 50 });
    this.openingView = this.view;
  }

  /** The rest of the same capture has been read. Only if the user has not moved yet, the view and the playhead follow it. */
  extend(capture: CaptureInfo): void {
    const isUntouched = this.isAsOpened && this.time === this.duration && !this.selection;
    if (isUntouched) return this.adopt(capture, false);
    this.capture = capture;
    this.openingView = undefined;
  }

  /** Returns the function that brings it back. */
  keep(): () => void {
    const { time, view, openingView, cursors, capture } = this;
    return () => Object.assign(this, { time, view, openingView, cursors, capture });
  }

  get isAsOpened(): boolean {
    return this.view === this.openingView && Object.keys(this.cursors).length === 0;
  }

  /** While a fault is selected, the screen stays at the moment when the fault is visible. */
  get screenTime(): number {
    return (this.selection?.time === this.time ? this.selection.showsAt : undefined) ?? this.time;
  }

  get duration(): number {
    return this.capture.duration;
  }

  /** In the file's own time. */
  format(time: number, precision?: number): string {
    const moment = this.capture.origin + time;
    return this.isInSamples ? `sample ${grouped(Math.round(moment / NS))}` : formatMoment(moment, precision);
  }

  formatLength(length: number, digits?: number): string {
    return this.isInSamples ? counted(Math.round(length / NS), 'sample') : formatDuration(length, digits);
  }

  get isInSamples(): boolean {
    return this.capture.isInSamples;
  }

  seek(time: number): void {
    this.pointer = undefined;
    this.time = clamp(Math.round(time), 0, this.duration);
    const { from, to } = this.view;
    if (this.time < from || this.time > to) this.pan(this.time - (from + to) / 2);
  }

  /** `zooms` also brings it into view at a scale that shows it. */
  select(target: Target | undefined, zooms = true): void {
    if (!target) return;
    this.pause();
    this.selection = target;
    if (zooms) this.show(target.view);
    this.seek(target.time);
  }

  show({ from, to }: Span): void {
    const margin = this.duration / 100;
    const length = clamp(to - from, NARROWEST_VIEW, Math.max(NARROWEST_VIEW, this.duration + 2 * margin));
    const start = clamp((from + to - length) / 2, -margin, this.duration + margin - length);
    this.view = { from: start, to: start + length };
  }

  showAll(): void {
    this.show({ from: -this.duration, to: 2 * this.duration });
  }

  zoom(factor: number, about?: number): void {
    const { from, to } = this.view;
    const centre = about ?? (this.time >= from && this.time <= to ? this.time : (from + to) / 2);
    const allowed = Math.max(factor, NARROWEST_VIEW / (to - from));
    this.show({ from: centre + (from - centre) * allowed, to: centre + (to - centre) * allowed });
  }

  pan(by: number): void {
    this.show({ from: this.view.from + by, to: this.view.to + by });
  }

  pause(): void {
    this.isPlaying = false;
    cancelAnimationFrame(this.animation);
  }

  play(): void {
    const { traffic } = this.capture;
    this.selection = undefined;
    this.isPlaying = true;
    if (this.time >= traffic.to || (!this.speed && this.time < traffic.from)) this.seek(this.speed ? 0 : traffic.from);
    let before = performance.now();
    const advance = (): void => {
      const now = performance.now();
      this.seek(
        this.time + (now - before) * (this.speed * MS || Math.max(traffic.to - traffic.from, 1e3) / FITTED_PLAY_MS),
      );
      before = now;
      if (!this.speed && this.time >= traffic.to) this.seek(this.duration);
      if (this.time >= this.duration) this.pause();
      else this.animation = requestAnimationFrame(advance);
    };
    this.animation = requestAnimationFrame(advance);
  }
}

export const playhead = new Playhead();
