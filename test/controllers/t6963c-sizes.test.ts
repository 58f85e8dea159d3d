import { describe, expect, test } from 'vitest';
import { ToshibaDriver } from '../../samples/generator/drivers.ts';
import { ParallelHost, PROBES } from '../../samples/generator/hosts.ts';
import { range } from '../../shared/base/arrays.ts';
import { explain, moduleVariants } from '../../shared/explain/explanation.ts';
import { findModule } from '../../shared/modules/registry.ts';
import { analyse, rulesOf } from '../support/engine.ts';

const GRAPHIC_HOME = 0x800;
const started = (area) => new ToshibaDriver(new ParallelHost(PROBES.bus80)).initialise(area);

function drawn(area, lines, stride = area) {
  const driver = started(area).command(0x98);
  for (const y of range(lines))
    driver.put(
      GRAPHIC_HOME + stride * y,
      range(stride).map((x) => (x + y) & 0x3f),
    );
  return driver;
}

describe.each([8, 6])('with the %ix8 font', (font) => {
  test.each([
    [128, 64, 't6963c-128x64'],
    [128, 128, 't6963c-128x128'],
    [160, 128, 't6963c-160x128'],
    [240, 64, 't6963c-240x64'],
    [240, 128, 'lh240128'],
  ])('a healthy %ix%i is found, in graphics and in text', async (width, height, id) => {
    const area = Math.ceil(width / font);
    const text = started(area)
      .command(0x94)
      .put(
        0,
        range((area * height) / 8).map(() => 0),
      )
      .print(0, 'Boiler 61C');
    for (const driver of [drawn(area, height), text]) {
      const analysis = await analyse(driver);
      expect([analysis.module.id, analysis.model.cell.width, explain(analysis).picture]).toEqual([id, font, 'sound']);
    }
  });
});

test('the size is found after a clear of all RAM, with polling', async () => {
  const driver = started(30)
    .put(
      0,
      range(8192).map(() => 0),
    )
    .command(0x98);
  driver.put(
    GRAPHIC_HOME,
    range(30 * 64).map((at) => at & 0xff),
  );
  expect((await analyse(driver)).module.id).toBe('t6963c-240x64');
});

test('an area that is narrower than the lines that are drawn is still a mismatch', async () => {
  const analysis = await analyse(drawn(20, 128, 30));
  expect([analysis.module.id, rulesOf(analysis)]).toEqual(['lh240128', ['area-mismatch']]);
});

test('a narrow area is a mismatch on an LH240128D-1, which is offered as a variant where the size is guessed', async () => {
  expect(rulesOf(await analyse(drawn(16, 64), 'lh240128'))).toEqual(['area-mismatch']);
  const variants = moduleVariants(await analyse(drawn(16, 64)));
  expect(variants.find(({ module }) => module.id === 'lh240128').ids).toContain('area-mismatch');
});

test.each(['0x0', '40x8', '128x63', '1000x64', '240x256'])('t6963c-%s is rejected', (size) => {
  expect(() => findModule(`t6963c-${size}`)).toThrow(`${size} pixels`);
});
