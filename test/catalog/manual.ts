// The manual's page of faults. `npm run docs` writes it, and a test holds it equal to the catalog.
import { format, resolveConfig } from 'prettier';
import { catalog } from '../../shared/explain/catalog.ts';
import { KINDS } from '../../shared/report/catalog-text.ts';

export const FAULTS_PAGE = 'docs/faults.md';

const MOST_LISTED = 8;

const COLUMNS = {
  rule: {
    Level: ({ severities }) => severities.join(' or '),
    Fault: ({ title }) => title,
    Controllers: ({ controllers }) => (controllers.length > MOST_LISTED ? 'most' : controllers.join(', ') || 'any'),
  },
  diagnosis: { Fault: ({ title }) => title, 'What you see': ({ about }) => about.seen },
  limitation: { Limitation: ({ title }) => title, Meaning: ({ about }) => about.meaning },
};

const tableRow = (cells) => `| ${cells.map((cell) => cell.replace(/[|*_]/g, '\\$&')).join(' | ')} |`;

function tableOf(kind) {
  const heads = ['Id', ...Object.keys(COLUMNS[kind])];
  const rows = catalog()
    .filter((entry) => entry.kind === kind)
    .map((entry) => [`\`${entry.id}\``, ...Object.values(COLUMNS[kind]).map((cellOf) => cellOf(entry))]);
  return [heads, heads.map(() => '---'), ...rows].map(tableRow).join('\n');
}

export async function faultsPage() {
  const text = [
    '# Faults',
    '`lcd-replay explain ID` says what a fault means, what you see, how it is found, and how to fix it. In the app, click **What is this?** on its card. Both also take a timing symbol, such as `tW`. `--ignore` takes the id of a rule, of a diagnosis or of a timing symbol.',
    'This page is generated from the catalog by `npm run docs`.',
    ...Object.keys(COLUMNS).flatMap((kind) => [`## ${KINDS[kind].heading}`, KINDS[kind].summary, tableOf(kind)]),
  ].join('\n\n');
  return format(text, { ...(await resolveConfig(FAULTS_PAGE)), parser: 'markdown' });
}
