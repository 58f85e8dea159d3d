// Programs written against a release keep working. A result that is corrected on purpose changes that release's file,
// in a commit of its own that gives the reason.
import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { beforeAll, describe, expect, test } from 'vitest';
import { observe } from './observe.ts';

const FOLDER = 'test/promises/releases';
const filesOf = (extension) =>
  readdirSync(FOLDER)
    .filter((name) => name.endsWith(extension))
    .map((name) => `${FOLDER}/${name}`);

let today;
beforeAll(async () => (today = await observe('.')));

describe.each(filesOf('.json'))('%s', (path) => {
  const promises = Object.entries(JSON.parse(readFileSync(path, 'utf8'))).filter(([, promised]) => promised.length);
  test.each(promises)('%s', (kind, promised) => {
    expect(promised.filter((promise) => !today[kind].includes(promise))).toEqual([]);
  });
});

test('a typed program of each release compiles against the package', () => {
  const { options } = ts.convertCompilerOptionsFromJson(
    { strict: true, module: 'nodenext', target: 'es2023', lib: ['es2023'], types: [], skipLibCheck: true },
    '.',
  );
  const problems = ts.getPreEmitDiagnostics(ts.createProgram(filesOf('.ts'), options));
  expect(
    problems.map(({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`),
  ).toEqual([]);
});
