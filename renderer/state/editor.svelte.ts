// The module that is being edited. It outlives its dialog, so that closing the dialog loses nothing.
import { moduleLinkOf } from '../../shared/bus/link.ts';
import type { Built } from '../../shared/editor/build.ts';
import { type Draft, draftOf, type DraftRow } from '../../shared/editor/draft.ts';
import type { Meaning } from '../../shared/editor/meanings.ts';
import { parsePastedRows } from '../../shared/editor/pasted-rows.ts';
import { placeByHand, type Placement, placeRows, type Unplaced } from '../../shared/editor/placing.ts';
import { linksOf, type Module } from '../../shared/modules/module.ts';
import { findModule, isModuleId } from '../../shared/modules/registry.ts';
import { anyBus } from '../../shared/modules/stand-ins.ts';
import type { BusKind } from '../../shared/wiring/roles.ts';
import { session } from './session.svelte.ts';
import { ui } from './ui.svelte.ts';

type Pasted = Omit<Placement, 'draft'>;

/** The bus at the module's own pins, which is not the captured one behind a backpack. */
function busInUse(): BusKind | undefined {
  const { overview } = session;
  return overview && moduleLinkOf(linksOf(overview.module)[overview.link]).bus;
}

function moduleInUse(): Module {
  const { module = anyBus } = session.setup;
  if (session.overview) return session.overview.module;
  return typeof module === 'object' ? module : isModuleId(module) ? findModule(module) : anyBus;
}

class Editor {
  draft = $state.raw<Draft>();
  /** The text of the box for pasted rows, and what became of the last rows. */
  pasteText = $state('');
  pasted = $state.raw<Pasted>();
  /** What stood before the last step that replaced or removed rows, until something else is changed. */
  private before = $state.raw<{ draft?: Draft; pasted?: Pasted }>();
  /** The draft as it was started or last used. Any other has work in it. */
  private settled = $state.raw<Draft>();

  get invitation(): string {
    if (this.draft !== this.settled) return 'Continue editing my module…';
    return typeof session.setup.module === 'object' ? 'Edit my module…' : 'My module is not listed…';
  }

  get canUndo(): boolean {
    return this.before !== undefined;
  }

  open(): void {
    if (this.draft === this.settled) {
      const isTheirs = typeof session.setup.module === 'object';
      this.draft = this.settled = draftOf(moduleInUse(), isTheirs, busInUse(), session.overview?.vdd);
      this.before = this.pasted = undefined;
    }
    ui.dialog = 'module';
  }

  change(changes: Partial<Draft>): void {
    this.draft &&= { ...this.draft, ...changes };
    this.before = undefined;
  }

  changeRow(changed: DraftRow): void {
    this.change({ rows: this.draft?.rows.map((row) => (row.key === changed.key ? changed : row)) });
  }

  private replace(draft: Draft, pasted: Pasted | undefined): void {
    this.before = { draft: this.draft, pasted: this.pasted };
    [this.draft, this.pasted] = [draft, pasted];
  }

  undo(): void {
    if (this.before) [this.draft, this.pasted, this.before] = [this.before.draft, this.before.pasted, undefined];
  }

  /** `bus` left out: the capture's. */
  startFrom(base: Module, isTheirs: boolean, bus = busInUse()): void {
    const { draft } = this;
    const fresh = draftOf(base, isTheirs, bus, session.overview?.vdd);
    const keepsName = draft && !isTheirs && !draft.isBaseTheirs;
    this.replace(keepsName ? { ...fresh, name: draft.name, section: draft.section } : fresh, undefined);
  }

  removeRows(isRemoved: (row: DraftRow) => boolean): void {
    const { draft } = this;
    if (draft) this.replace({ ...draft, rows: draft.rows.filter((row) => !isRemoved(row)) }, this.pasted);
  }

  paste(text: string): void {
    if (!this.draft) return;
    const { draft, placed, unplaced } = placeRows(this.draft, parsePastedRows(text));
    this.pasteText = text;
    this.replace(draft, { placed, unplaced });
  }

  /** With no place, the row is left out. */
  settle(settled: Unplaced, place: Meaning | undefined): void {
    const { draft, pasted } = this;
    if (!draft || !pasted) return;
    this.replace(place ? placeByHand(draft, settled.row, place) : draft, {
      placed: place ? [...pasted.placed, settled.row] : pasted.placed,
      unplaced: pasted.unplaced.filter((other) => other !== settled),
    });
  }

  /** From now on the draft changes the user's module. */
  markUsed({ module, table }: Built): void {
    this.change({ base: module, isBaseTheirs: true, table });
    this.settled = this.draft;
  }
}

export const editor = new Editor();
