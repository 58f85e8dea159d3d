// Hosts the engine for the static page.
import type { OpenedFiles, Source } from '../../shared/capture/capture.ts';
import { serveEngine } from '../../shared/session/engine.ts';

const CHUNK_BYTES = 1 << 21;

function sourceOf(file: File): Source {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for (let at = 0; at < file.size; at += CHUNK_BYTES)
      yield new Uint8Array(await file.slice(at, at + CHUNK_BYTES).arrayBuffer());
  }
  return { name: file.name, size: file.size, chunks };
}

/** Browsers offer no hash on plain HTTP, and refuse to read a file that has changed since it was chosen. */
async function sha256(files: File[]): Promise<string | undefined> {
  try {
    const digest = await crypto.subtle.digest('SHA-256', await new Blob(files).arrayBuffer());
    return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, '0')).join('');
  } catch {
    return undefined;
  }
}

serveEngine(
  {
    post: (message) => postMessage(message),
    on: (listener) => addEventListener('message', ({ data }) => listener(data)),
  },
  (handle): OpenedFiles => {
    const files =
      'files' in handle ? handle.files.toSorted((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true })) : [];
    return {
      name: files.length === 1 ? files[0].name : `${files.length} channel files`,
      sources: files.map(sourceOf),
      sha256: () => sha256(files),
    };
  },
);
