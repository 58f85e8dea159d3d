import { expect, test } from 'vitest';
import { Transfers } from '../../shared/bus/transfers.ts';
import { exportedName } from '../../shared/controllers/exported-names.ts';
import { controllerOf, fittingOf, linksOf } from '../../shared/modules/module.ts';
import { MODULES } from '../../shared/modules/registry.ts';
import RELEASED from './command-names.json';

test('every name that `decode` has exported is still exported', () => {
  const names = MODULES.flatMap((module) => {
    const context = { ...fittingOf(module, linksOf(module)[0]), vdd: 3.3, options: {}, probed: 0 };
    const { ops } = controllerOf(module).createModel({ ...context, transfers: new Transfers() });
    return ops.map(({ name }) => exportedName(name));
  });
  expect(RELEASED.filter((name) => !names.includes(name))).toEqual([]);
});
