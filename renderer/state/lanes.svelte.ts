import type { Lane } from '../../shared/session/protocol.ts';
import { LANE_COLOURS, type LaneColour } from '../drawing/canvas.ts';

/** Beyond this many, the spare channels are a design's inner signals, and start hidden. */
const MOST_SPARE_SHOWN = 32;

/** Which lanes the waveform shows, and in what order. */
class Lanes {
  /** The lane that the edge keys follow: the last one that was pointed at. */
  active = $state<string>();
  onmove: ((order: string[]) => void) | undefined;
  private given = $state.raw<Lane[]>([]);
  private hidesSpare = $state(false);
  /** Once the user has arranged or wired the lanes, they stay where they are. */
  private order = $state.raw<string[]>();
  private chosen = $state.raw<Record<string, boolean>>({});
  private unfolded = $state.raw<Record<string, boolean>>({});
  private isWiredByHand = $state(false);

  readonly all: Lane[] = $derived.by(() => {
    const { order, given } = this;
    if (!order) return given;
    const places = Object.fromEntries(order.map((id, place) => [id, place]));
    const placeOf = ({ id }: Lane): number => {
      const members =
        id in places ? [] : given.filter(({ bus }) => bus === id).flatMap((member) => places[member.id] ?? []);
      return places[id] ?? (members.length ? Math.min(...members) - 0.5 : -1);
    };
    return given
      .map((lane) => ({ lane, place: placeOf(lane) }))
      .sort((a, b) => a.place - b.place)
      .map(({ lane }) => lane);
  });

  readonly shown: Lane[] = $derived(
    this.all.filter((lane) => this.isChosen(lane) && (!lane.bus || this.isUnfolded(lane.bus))),
  );

  adopt(given: Lane[], isUnderstood: boolean, isSameCapture: boolean, remembered?: string[]): void {
    this.given = given;
    if (isSameCapture) return;
    [this.order, this.active, this.chosen, this.unfolded, this.isWiredByHand] = [remembered, undefined, {}, {}, false];
    this.hidesSpare = isUnderstood && given.filter(({ isSpare }) => isSpare).length > MOST_SPARE_SHOWN;
  }

  /** Returns the function that brings them back. */
  keep(): () => void {
    const { given, hidesSpare, order, chosen, unfolded, isWiredByHand } = this;
    return () => Object.assign(this, { given, hidesSpare, order, chosen, unfolded, isWiredByHand });
  }

  /** A lane keeps its colour wherever it is moved. */
  colourOf({ id, isSpare }: Lane): 'muted' | LaneColour {
    const isAnyWired = this.given.some((lane) => !lane.isSpare && lane.owner);
    return isSpare && isAnyWired
      ? 'muted'
      : LANE_COLOURS[this.given.findIndex((lane) => lane.id === id) % LANE_COLOURS.length];
  }

  isChosen({ id, isSpare, owner, bus }: Lane): boolean {
    return this.chosen[id] ?? (!isSpare || bus !== undefined || (owner !== 'port' && !this.hidesSpare));
  }

  choose(some: Lane[], isShown: boolean): void {
    this.chosen = { ...this.chosen, ...Object.fromEntries(some.map(({ id }) => [id, isShown])) };
  }

  isUnfolded(bus: string): boolean {
    return this.unfolded[bus] ?? (this.isWiredByHand && !bus.startsWith('vector'));
  }

  toggleFold(bus: string): void {
    this.unfolded = { ...this.unfolded, [bus]: !this.isUnfolded(bus) };
    this.choose(
      this.given.filter((lane) => lane.bus === bus),
      true,
    );
  }

  /** A lane that is given a role must not move, or fold away, from under the pointer. */
  freezeLayout(): void {
    this.order = this.all.map(({ id }) => id);
    this.chosen = { ...this.chosen, ...Object.fromEntries(this.shown.map(({ id }) => [id, true])) };
    this.isWiredByHand = true;
  }

  /** Puts a lane, with any that fold into it, above another; at the end if there is none. */
  move(id: string, above: string | undefined): void {
    const isMoved = (lane: Lane): boolean => lane.id === id || lane.bus === id;
    const [moved, rest] = [this.all.filter(isMoved), this.all.filter((lane) => !isMoved(lane))];
    const place = above === undefined ? rest.length : rest.findIndex((lane) => lane.id === above);
    if (place < 0) return;
    this.order = [...rest.slice(0, place), ...moved, ...rest.slice(place)].map((lane) => lane.id);
    this.onmove?.(this.order);
  }

  /** The lanes whose edges count for the keys: the active one, or else all that show. */
  get followed(): string[] {
    const active = this.shown.filter(({ id, kind }) => id === this.active && kind !== 'frames');
    return active.length ? active.map(({ id }) => id) : this.snapped;
  }

  get snapped(): string[] {
    return this.shown.slice(0, 2 * MOST_SPARE_SHOWN).map(({ id }) => id);
  }
}

export const lanes = new Lanes();
