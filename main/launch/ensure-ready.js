// Makes a fresh clone ready for `npm start` and `npm test`. It runs before anything is installed, so it is plain JavaScript.
import { spawnSync } from 'node:child_process';
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const BUILT = 'out/.built';

/** @param {string} path */
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** @param {string} command */
function run(command) {
  console.log(`> ${command}`);
  if (spawnSync(command, { shell: true, stdio: 'inherit' }).status === 0) return;
  console.error(`"${command}" failed; its message is above.`);
  process.exit(1);
}

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error');
}

const sources = ['main', 'renderer', 'shared', 'samples'].flatMap((folder) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)),
);
const configs = readdirSync('.').filter((name) => /\.(json|ts)$/.test(name));
if ([...sources, ...configs].some((path) => changedAt(path) > changedAt(BUILT))) {
  run('npm run build --silent');
  writeFileSync(BUILT, '');
}
