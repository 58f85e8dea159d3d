import { catalog, type CatalogEntry } from '../../shared/explain/catalog.ts';
import { catalogText, entryText, findEntry } from '../../shared/report/catalog-text.ts';
import { toJson } from '../../shared/report/summary.ts';
import { EXIT, print, terminal } from './output.ts';

const record = ({ id, kind, title, severities, controllers, symptoms, about }: CatalogEntry): object => ({
  ...{ id, kind, title, severities, controllers, symptoms },
  ...about,
});

export async function explain(id: string | undefined, { json }: { json?: boolean }): Promise<number> {
  const entries = catalog();
  if (id === undefined) await print([json ? `${toJson(entries.map(record), 2)}\n` : catalogText(entries, terminal())]);
  else {
    const entry = findEntry(entries, id);
    await print([json ? `${toJson(record(entry), 2)}\n` : entryText(entry, terminal())]);
  }
  return EXIT.PASSED;
}
