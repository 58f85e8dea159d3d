// Builds the command line, the importable engine, and the thread that helps them to read. Each is bundled whole, so the package has no dependencies.
import { defineConfig, type Plugin } from 'vite';

// The command line is CommonJS, which Node starts sooner.
const TARGETS = {
  cli: { input: { 'lcd-replay': 'main/cli/main.ts' }, format: 'cjs', extension: 'cjs' },
  api: { input: { index: 'main/api.ts' }, format: 'es', extension: 'js' },
  scanner: { input: { index: 'main/scanner.ts' }, format: 'cjs', extension: 'cjs' },
} as const;

const NOTHING = '\0nothing';

/** Commander needs child_process only for commands that are programs of their own, and it is slow to load. */
const withoutSpawning: Plugin = {
  name: 'without-spawning',
  enforce: 'pre',
  resolveId: (id, importer) =>
    id === 'node:child_process' && importer?.includes('node_modules/commander/') ? NOTHING : undefined,
  load: (id) => (id === NOTHING ? 'export {};' : undefined),
};

export default defineConfig(({ mode }) => {
  const { input, format, extension } = TARGETS[mode === 'api' || mode === 'scanner' ? mode : 'cli'];
  return {
    logLevel: 'warn',
    plugins: mode === 'cli' ? [withoutSpawning] : [],
    ssr: { noExternal: true },
    build: {
      ssr: true,
      target: 'node20',
      // Node reads the whole command line at every start.
      minify: mode === 'cli',
      outDir: `out/${mode}`,
      license: { fileName: 'THIRD-PARTY-LICENSES.md' },
      rolldownOptions: {
        input,
        // The API would otherwise also export all that its lazy chunks share with it.
        preserveEntrySignatures: mode === 'api' ? 'strict' : 'allow-extension',
        output: {
          format,
          // `require` spares Node from starting its loader of ES modules.
          dynamicImportInCjs: false,
          entryFileNames: `[name].${extension}`,
          chunkFileNames: `[name]-[hash].${extension}`,
        },
      },
    },
  };
});
