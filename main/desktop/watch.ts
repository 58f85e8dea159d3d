import { statSync } from 'node:fs';

const POLL_MS = 400;

function fingerprintOf(paths: readonly string[]): string | undefined {
  try {
    return paths
      .map((path) => statSync(path))
      .map(({ mtimeMs, size, ino }) => `${mtimeMs} ${size} ${ino}`)
      .join();
  } catch {
    // Exporters delete the file before they write it again.
    return undefined;
  }
}

/**
 * Calls back once the files have changed and then stopped changing. Polling survives a file being replaced,
 * and works on network drives. Returns the function that stops it.
 */
export function watchFiles(paths: readonly string[], onChange: () => void): () => void {
  let loaded = fingerprintOf(paths);
  let previous = loaded;
  const timer = setInterval(() => {
    const now = fingerprintOf(paths);
    if (now !== undefined && now === previous && now !== loaded) {
      loaded = now;
      onChange();
    }
    previous = now;
  }, POLL_MS);
  return () => clearInterval(timer);
}
