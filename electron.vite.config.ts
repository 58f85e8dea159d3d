import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';

/**
 * A sandboxed preload must be CommonJS. Everything is bundled, so the packaged app needs no node_modules.
 * The chunks lie beside the entry, where they find the scanner's folder as the other builds do.
 */
const commonJs = (input: Record<string, string>) => ({
  externalizeDeps: false,
  target: 'node18',
  license: { fileName: 'THIRD-PARTY-LICENSES.md' },
  rolldownOptions: {
    input,
    output: { format: 'cjs' as const, entryFileNames: '[name].cjs', chunkFileNames: '[name]-[hash].cjs' },
  },
});

export default defineConfig({
  main: { build: commonJs({ index: 'main/index.ts' }) },
  preload: { build: commonJs({ preload: 'main/preload.ts' }) },
  renderer: {
    root: 'renderer',
    plugins: [svelte({ configFile: false })],
    build: {
      target: 'chrome114',
      minify: true,
      license: { fileName: 'THIRD-PARTY-LICENSES.md' },
      rolldownOptions: { input: 'renderer/index.html' },
    },
  },
});
