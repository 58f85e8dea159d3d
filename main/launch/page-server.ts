// Serves the static page on the loopback address. It has no API: the engine runs in the browser.
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream';
import { InputError, messageOf } from '../../shared/base/errors.ts';
import { PACKAGE_ROOT } from './package-root.ts';
import { contentTypeOf, routesOf } from './routes.ts';

/** Returns the page's address. The captures to open get addresses that cannot be guessed. */
export async function servePage(port: number, captures: string[], sample?: string): Promise<string> {
  const routes = routesOf(join(PACKAGE_ROOT, 'out', 'page'));
  const start = new URLSearchParams(sample ? { sample } : {});
  for (const path of captures) {
    const route = `capture/${randomUUID()}/${encodeURIComponent(basename(path))}`;
    routes.set(`/${route}`, path);
    start.append('open', route);
  }
  const server = createServer((request, response) => {
    const path = routes.get(request.url?.split('?')[0] ?? '');
    if (!path || request.method !== 'GET') return void response.writeHead(404).end();
    response.writeHead(200, {
      'Content-Type': captures.includes(path) ? 'application/octet-stream' : contentTypeOf(path),
      'X-Content-Type-Options': 'nosniff',
    });
    pipeline(createReadStream(path), response, () => undefined);
  });
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: unknown) => {
    throw new InputError(
      '--port',
      `The page cannot be served (${messageOf(error)}).`,
      'Choose another port, or leave out --port to use any free port.',
    );
  });
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/${start.size ? `#${start}` : ''}`;
}
