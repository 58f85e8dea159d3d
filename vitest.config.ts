import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** A long file that starts last leaves the other cores idle, and a fresh clone has no timings to go by. */
class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const isSlow = ({ moduleId }: TestSpecification) => /\/test\/(laws|detect|fronts)\//.test(moduleId);
    return (await super.sort(files)).toSorted((a, b) => Number(isSlow(b)) - Number(isSlow(a)));
  }
}

const sweeps = () =>
  readdirSync('test', { recursive: true, encoding: 'utf8' })
    .map((name) => `test/${name.replaceAll('\\', '/')}`)
    .filter((path) => path.endsWith('.test.ts') && readFileSync(path, 'utf8').includes('/support/sweep.ts'));

export default defineConfig(({ mode }) => {
  const isSweep = mode === 'sweep';
  return {
    test: {
      chaiConfig: { truncateThreshold: 400 },
      include: isSweep ? sweeps() : ['test/**/*.test.ts'],
      env: isSweep ? { SWEEP: process.env.SWEEP ?? '1' } : {},
      globalSetup: isSweep ? [] : 'test/support/announce-skips.ts',
      setupFiles: 'test/support/seed.ts',
      // The default leaves a core idle, which is half of a small machine.
      maxWorkers: Math.min(availableParallelism(), 8),
      sequence: { sequencer: SlowFirst },
      // A worker keeps its compiled engine, its samples and its browser from one file to the next.
      isolate: false,
      // Recordings are millions of small objects, which a small young generation copies over and over.
      execArgv: ['--max-semi-space-size=64'],
      testTimeout: isSweep ? 0 : 120_000,
      hookTimeout: 120_000,
      expect: { poll: { timeout: 20_000 } },
    },
  };
});
