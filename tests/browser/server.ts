import { readFile } from 'node:fs/promises';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';

const DIST = new URL('../../dist/', import.meta.url);
export const SUB_PATH = '/courses/water/polder/';
const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.wasm': 'application/wasm',
  '.svg': 'image/svg+xml',
};

export interface Site {
  url: string;
  /** Every file that was served, in order. */
  served: { path: string; body: Buffer }[];
  /** The body for a path, or null for none. Replace it to deploy another version. */
  files: (path: string) => Promise<Buffer | null>;
  close(): Promise<void>;
}

export function builtFile(path: string): Promise<Buffer | null> {
  return readFile(new URL(`./${path}`, DIST)).catch(() => null);
}

/** Serves dist/ as a plain static host would, under a sub-path and on a free port. */
export async function serveSite(otherPaths: Record<string, RequestListener> = {}): Promise<Site> {
  const served: Site['served'] = [];
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? '/', 'http://localhost');
    if (pathname in otherPaths) return otherPaths[pathname](request, response);
    const path = pathname.slice(SUB_PATH.length) || 'index.html';
    const body = pathname.startsWith(SUB_PATH) ? await site.files(path) : null;
    if (!body) return void response.writeHead(404).end();
    served.push({ path, body });
    response.writeHead(200, { 'content-type': TYPES[extname(path)] ?? 'text/plain' }).end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const site: Site = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${SUB_PATH}`,
    served,
    files: builtFile,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
  return site;
}
