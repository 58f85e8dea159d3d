// Exports, setups and module files.
import { PICTURES } from '../../shared/analysis/received.ts';
import { toProblem } from '../../shared/base/errors.ts';
import { setupWith } from '../../shared/editor/setup.ts';
import type { Module } from '../../shared/modules/module.ts';
import { FIXED_PICTURE } from '../../shared/explain/replayed.ts';
import type { ReportOptions } from '../../shared/report/report.ts';
import type { ExportKind } from '../../shared/session/protocol.ts';
import { DROP_FAILED, type SmallFile, smallFileOf } from '../../shared/session/shell.ts';
import { MODULE_FILE } from '../../shared/stored/module-file.ts';
import { SETUP_FILE } from '../../shared/stored/setup-file.ts';
import { storedText } from '../../shared/stored/text.ts';
import { formatStored, parseStored } from '../../shared/stored/versioned.ts';
import { captionedPng } from '../drawing/pictures.ts';
import { engine, shell } from './connection.ts';
import { playhead } from './playhead.svelte.ts';
import { session } from './session.svelte.ts';
import { told } from './told.svelte.ts';

export type Export = ExportKind | 'pdf';

async function save(suffix: string, bytes: Uint8Array, asPdf = false): Promise<void> {
  const stem = session.overview?.name.replace(/(\.\w{1,4})?(\.gz)?$/, '') ?? 'capture';
  const saved = await shell.save({ name: stem + suffix, bytes, asPdf });
  if (saved) session.notice = { text: `Saved ${saved}`, fades: true };
}

const isPicture = (kind: Export): boolean => ['png', 'pbm', 'ppm'].includes(kind);

function suffixOf(kind: Export): string {
  if (kind.includes('.')) return `-${kind}`;
  if (kind !== 'gif' && !isPicture(kind)) return `-report.${kind}`;
  // These formats have no room for a caption.
  const label = kind !== 'png' && (session.overview?.fixedModule ? 'fixed' : session.overview?.pictureKind);
  return `-${kind === 'gif' ? 'replay' : 'screen'}${label ? `-${label}` : ''}.${kind}`;
}

/** Where the real display may show something else, the picture says so. */
async function labelledPng(): Promise<Uint8Array | undefined> {
  const { overview } = session;
  if (!overview?.pictureKind && !overview?.endsDiffering && !overview?.fixedModule) return undefined;
  const frame = await engine.frame({ time: playhead.screenTime, compares: true, blinks: false, marksRisk: false });
  if (overview.fixedModule) return captionedPng([{ ...FIXED_PICTURE, screen: frame.screen }], overview.fixedModule);
  const meant = { ...PICTURES.meant, screen: frame.screen };
  return captionedPng(
    frame.received && frame.differingDots ? [meant, { ...PICTURES.received, screen: frame.received }] : [meant],
    overview.module,
  );
}

/** A picture is of the playhead's moment, and a report of the end, wherever the user was looking. */
export async function exportAs(kind: Export, options?: ReportOptions): Promise<void> {
  session.notice = { text: 'Preparing the export…', fades: false };
  try {
    const { A, B } = playhead.cursors;
    const span = A !== undefined && B !== undefined ? { from: Math.min(A, B), to: Math.max(A, B) } : playhead.view;
    const bytes =
      (kind === 'png' && (await labelledPng())) ||
      (await engine.exported(
        kind === 'pdf' ? 'html' : kind,
        isPicture(kind) ? playhead.screenTime : undefined,
        span,
        options,
        isPicture(kind) ? undefined : told.all,
      ));
    session.notice = undefined;
    await save(suffixOf(kind), bytes, kind === 'pdf');
  } catch (error) {
    session.notice = undefined;
    session.problem = toProblem(error);
  }
}

export async function saveSetup(): Promise<void> {
  const setup = session.overview?.pinnedSetup;
  if (setup) await save('-setup.json', new TextEncoder().encode(formatStored(SETUP_FILE, setup)));
}

/** Puts a user's module in the list, and checks the capture against it. */
export async function useModule(module: Module): Promise<void> {
  shell.storeSettings({ modules: [module, ...session.settings.modules.filter(({ id }) => id !== module.id)] });
  session.notice = { text: `${module.name} is now in the list of modules.`, fades: true };
  await session.replaceSetup(setupWith(session.setup, module));
}

/** Resolves with the name of the file, unless it was not saved. */
export function saveModule(module: Module): Promise<string | undefined> {
  return shell.save({ name: `${module.id}.json`, bytes: new TextEncoder().encode(formatStored(MODULE_FILE, module)) });
}

/** Takes a setup or a module file, whichever it turns out to be. */
export async function loadJson(file: SmallFile | undefined, expected: 'setup' | 'module'): Promise<void> {
  if (!file) return;
  const { name, bytes } = file;
  try {
    const text = storedText(bytes, name);
    const isModule =
      text.includes(`"${MODULE_FILE.format}"`) || (expected === 'module' && !text.includes(`"${SETUP_FILE.format}"`));
    if (isModule) {
      const module = parseStored(MODULE_FILE, text, name);
      await useModule(module);
    } else {
      const setup = parseStored(SETUP_FILE, text, name);
      if (session.capture) await session.replaceSetup(setup);
      else session.notice = { text: 'Open a capture first, and then load its setup.', fades: true };
    }
  } catch (error) {
    session.problem = toProblem(error);
  }
}

export async function drop(files: File[]): Promise<void> {
  const [first] = files;
  try {
    if (files.length === 0) session.problem = DROP_FAILED;
    else if (files.length === 1 && /\.json$/i.test(first.name)) await loadJson(await smallFileOf(first), 'setup');
    else shell.openDropped(files);
  } catch {
    session.problem = DROP_FAILED;
  }
}
