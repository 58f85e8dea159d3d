import { spawn } from 'node:child_process';

/** Runs `lcd-replay open` with no display, and waits for the page's address. */
export async function servePage(...args) {
  const env = { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '' };
  const server = spawn(process.execPath, ['out/cli/lcd-replay.cjs', 'open', '--page', ...args], { env });
  let output = '';
  const url = await new Promise((resolve, reject) => {
    server.on('exit', () => reject(new Error(output)));
    server.stdout.on('data', (text) => {
      const address = /http:\S+(?=\s)/.exec((output += text));
      if (address) resolve(address[0]);
    });
  });
  return { url, output, stop: () => server.kill() };
}
