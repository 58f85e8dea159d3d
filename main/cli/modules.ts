import { findModule, MODULES } from '../../shared/modules/registry.ts';
import { describeSize, moduleList, moduleSheet } from '../../shared/report/module-sheet.ts';
import { toJson } from '../../shared/report/summary.ts';
import { EXIT, print } from './output.ts';
import { moduleByArgument, storedFiles } from './setup-options.ts';

export async function modules(id: string | undefined, { json }: { json?: boolean }): Promise<number> {
  if (id === undefined) {
    const brief = MODULES.map((module) => ({
      id: module.id,
      name: module.name,
      controller: module.controller,
      glass: describeSize(module),
      buses: module.buses,
    }));
    await print([json ? `${toJson(brief, 2)}\n` : moduleList()]);
  } else {
    const named = await moduleByArgument(id);
    const module = typeof named === 'string' ? findModule(named) : named;
    await print([json ? (await storedFiles()).formatModule(module) : moduleSheet(module)]);
  }
  return EXIT.PASSED;
}
