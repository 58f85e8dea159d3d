// Vitest maps only the frames of files that it loaded itself. This gives the engine's frames their lines too.
import { findSourceMap } from 'node:module';

function inSource(frame, url, line, column) {
  const entry = findSourceMap(url)?.findEntry(line - 1, column - 1);
  return entry?.originalLine === undefined ? frame : `${url}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
}

// A setup file runs again for each test file.
const prepare = (globalThis.vitestsStackTrace ??= Error.prepareStackTrace);
Error.prepareStackTrace = (error, frames) => prepare(error, frames).replace(/(file:\S+\.ts):(\d+):(\d+)/g, inSource);
