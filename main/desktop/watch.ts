// Watches a capture's folder for the next save: over the same file, or under the next number.
import { closeSync, openSync, readdirSync, readSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const POLL_MS = 400;
/** For how many polls a file must stay unchanged. A text that stops within a line is probably still being written. */
const QUIET_POLLS = { whole: 2, cutOff: 12 };
const TEXT_FILE = /\.(csv|tsv|txt|vcd)$/i;
/** As in capture-1.sr, digital (3).csv and run2.vcd. Four digits straight after a letter are a part number. */
const NUMBERED = /^(.*?)(?:[ _-]*\((\d+)\)|[ _-]+(\d+)|(?<!\d)(\d{1,3}))?((?:\.[a-z]\w*)+)$/i;

function placeInSeries(path: string): { series: string; number: number } {
  const [, stem = path, ...rest] = NUMBERED.exec(basename(path)) ?? [];
  const extension = rest.pop();
  return { series: join(dirname(path), `${stem}*${extension}`), number: Number(rest.find(Boolean) ?? -1) };
}

export function isLaterSave(path: string, earlier: string): boolean {
  const [ours, theirs] = [path, earlier].map(placeInSeries);
  return ours.series === theirs.series && ours.number > theirs.number;
}

/** Nothing while a file is missing or empty: exporters delete it or empty it before they write it again. */
function fingerprintOf(paths: readonly string[]): string | undefined {
  try {
    const stats = paths.map((path) => statSync(path));
    if (stats.some((stat) => !stat.isFile() || stat.size === 0)) return undefined;
    return stats.map(({ mtimeMs, size, ino }) => `${mtimeMs} ${size} ${ino}`).join();
  } catch {
    return undefined;
  }
}

function isCutOff(path: string): boolean {
  if (!TEXT_FILE.test(path)) return false;
  let file: number | undefined;
  try {
    const last = Buffer.alloc(1);
    readSync((file = openSync(path, 'r')), last, 0, 1, statSync(path).size - 1);
    return !'\r\n'.includes(last.toString());
  } catch {
    return true;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

/** The newest first. A capture of several files numbers its channels, and so has no series. */
function laterSaves([path, ...others]: readonly string[]): string[] {
  if (others.length || /\.bin$/i.test(path)) return [];
  try {
    return readdirSync(dirname(path))
      .map((name) => join(dirname(path), name))
      .filter((other) => isLaterSave(other, path))
      .sort((one, other) => placeInSeries(other).number - placeInSeries(one).number);
  } catch {
    return [];
  }
}

/** The fingerprint that each save had when it was last reported, or when the watch began. */
export type Seen = Map<string, string | undefined>;

/**
 * Calls back with a save's files once they have changed and then stopped changing. Polling survives a file being
 * replaced, and works on network drives. A watch that takes over from another is given that one's `seen`, so that it
 * misses nothing. Returns the function that stops it.
 */
export function watchSaves(
  files: string[],
  onSave: (saved: string[], seen: Seen) => void,
  inherited?: Seen,
): () => void {
  const look = () =>
    [...laterSaves(files).map((path) => [path]), files].map((paths) => ({ paths, print: fingerprintOf(paths) }));
  const seen: Seen = new Map(inherited ?? look().map(({ paths, print }) => [paths.join(), print]));
  let [previous, quietPolls] = ['', 0];
  const timer = setInterval(() => {
    const changed = look().filter(({ paths, print }) => print !== undefined && print !== seen.get(paths.join()));
    const newest = changed.at(0);
    quietPolls = newest?.print === previous ? quietPolls + 1 : 0;
    previous = newest?.print ?? '';
    if (!newest || quietPolls < QUIET_POLLS[newest.paths.some(isCutOff) ? 'cutOff' : 'whole']) return;
    for (const { paths, print } of changed) seen.set(paths.join(), print);
    onSave(newest.paths, seen);
  }, POLL_MS);
  return () => clearInterval(timer);
}
