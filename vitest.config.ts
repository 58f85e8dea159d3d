import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** A long file that starts last leaves the other cores idle, and a fresh clone has no timings to go by. */
class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isSlow = ({ moduleId }: TestSpecification) => /\/test\/(laws|detect|fronts)\//.test(moduleId);
    return (await super.sort(files)).toSorted((a, b) => Number(isSlow(b)) - Number(isSlow(a)));
  }
}

/** Matches the files in one of the repository's folders, and in no other folder of that name. */
function folder(name: string): RegExp {
  const path = fileURLToPath(new URL(`${name}/`, import.meta.url)).replaceAll('\\', '/');
  return new RegExp(path.replace(/[$()*+.?[\]^{|}]/g, '\\$&'));
}

/** Long walks through the window, which would take `npm test` past four minutes on two cores. */
const ONLY_IN_SWEEP = ['accessibility', 'looks-different', 'loop', 'module-editor', 'never-mislead'].map(
  (name) => `test/fronts/${name}.test.ts`,
);

const sweeps = () =>
  readdirSync('test', { recursive: true, encoding: 'utf8' })
    .map((name) => `test/${name.replaceAll('\\', '/')}`)
    .filter((path) => path.endsWith('.test.ts') && readFileSync(path, 'utf8').includes('/support/sweep.ts'));

export default defineConfig(({ mode }) => {
  const isSweep = mode === 'sweep';
  return {
    test: {
      chaiConfig: { truncateThreshold: 400 },
      include: isSweep ? [...sweeps(), ...ONLY_IN_SWEEP] : ['test/**/*.test.ts'],
      exclude: isSweep ? [] : ONLY_IN_SWEEP,
      env: isSweep ? { SWEEP: process.env.SWEEP ?? '1' } : {},
      globalSetup: isSweep ? [] : 'test/support/announce-skips.ts',
      setupFiles: ['test/support/seed.ts', 'test/support/stack-traces.ts'],
      // The default leaves a core idle, which is half of a small machine.
      maxWorkers: Math.min(availableParallelism(), 8),
      sequence: { sequencer: SlowFirst },
      // A worker keeps its compiled engine, its samples and its browser from one file to the next.
      isolate: false,
      // Vitest's own loader makes each use of an import a getter call, which doubles the time of the engine's loops.
      server: { deps: { external: [folder('shared'), folder('samples')] } },
      execArgv: [
        '--import=tsx',
        // Recordings are millions of small objects, which a small young generation copies over and over.
        '--max-semi-space-size=64',
      ],
      testTimeout: isSweep ? 0 : 120_000,
      hookTimeout: 120_000,
      expect: { poll: { timeout: 20_000 } },
    },
  };
});
