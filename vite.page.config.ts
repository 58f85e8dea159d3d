// Builds the static page: the same renderer, with the engine in a Web Worker.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig, type Plugin } from 'vite';
import { SAMPLES } from './samples/catalog.ts';

/** Adds the samples, and a service worker that knows every file of the build. */
function offline(): Plugin {
  return {
    name: 'offline',
    enforce: 'post',
    generateBundle(_, bundle) {
      const hash = createHash('sha256').update(Object.keys(bundle).join());
      const samples = SAMPLES.map(({ file }) => ({
        fileName: `samples/${file}`,
        source: readFileSync(`samples/${file}`),
      }));
      const files = ['./', ...Object.keys(bundle), ...samples.map(({ fileName }) => fileName)];
      for (const sample of samples) {
        this.emitFile({ type: 'asset', ...sample });
        hash.update(sample.source);
      }
      const build = JSON.stringify({ version: hash.digest('hex').slice(0, 12), files: [...new Set(files)] });
      const source = readFileSync('renderer/page/service-worker.js', 'utf8').replace('= BUILD', `= ${build}`);
      this.emitFile({ type: 'asset', fileName: 'service-worker.js', source });
    },
  };
}

export default defineConfig({
  root: 'renderer',
  base: './',
  mode: 'page',
  logLevel: 'warn',
  plugins: [svelte({ configFile: false }), offline()],
  worker: { format: 'es' },
  build: {
    target: 'chrome114',
    outDir: '../out/page',
    emptyOutDir: true,
    // Nothing comes over a network.
    chunkSizeWarningLimit: 2000,
    license: { fileName: 'THIRD-PARTY-LICENSES.md' },
  },
});
