// Makes a fresh clone ready for `npm start` and `npm test`. It runs before anything is installed, so it is plain JavaScript.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const BUILT = 'out/.built';

/** @param {string} path */
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** @param {string} command */
async function run(command) {
  console.log(`> ${command}`);
  const [status] = await once(spawn(command, { shell: true, stdio: 'inherit' }), 'exit');
  if (status !== 0) console.error(`"${command}" failed; its message is above.`);
  return status === 0;
}

/** @param {string[]} commands */
async function runTogether(...commands) {
  if ((await Promise.all(commands.map(run))).includes(false)) process.exit(1);
}

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  await runTogether('npm ci --include=dev --ignore-scripts --prefer-offline --no-audit --no-fund --loglevel=error');
}

const sources = ['main', 'renderer', 'shared', 'samples', 'docs'].flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)),
);
const configs = readdirSync('.').filter((name) => /\.(json|ts)$/.test(name));
if ([...sources, ...configs].some((path) => changedAt(path) > changedAt(BUILT))) {
  // Each part has a folder of its own in `out`.
  const parts = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).scripts).filter((name) =>
    name.startsWith('build:'),
  );
  await runTogether(...parts.map((name) => `npm run ${name} --silent`));
  writeFileSync(BUILT, '');
}
