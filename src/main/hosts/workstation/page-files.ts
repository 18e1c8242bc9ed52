// The built renderer, as both hosts serve it.
import { readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { ROOT } from '../../base/paths';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

// Inline styles place virtual rows and docked panels. No script is inline, and nothing comes from elsewhere.
const CONTENT_SECURITY_POLICY = [
  "default-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "object-src 'none'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export interface PageFile {
  headers: Record<string, string>;
  body: Buffer;
}

function pathsUnder(folder: string, prefix = ''): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory()
      ? pathsUnder(join(folder, entry.name), `${prefix}/${entry.name}`)
      : `${prefix}/${entry.name}`,
  );
}

/** By URL path. They are read once, so no request ever names a file, and a rebuild leaves a running terminal whole. */
export function loadPageFiles(folder = join(ROOT, 'out', 'renderer')): Map<string, PageFile> {
  const entries = pathsUnder(folder).map((path): [string, PageFile] => {
    const headers = {
      'content-type': TYPES[extname(path)] ?? 'application/octet-stream',
      'content-security-policy': CONTENT_SECURITY_POLICY,
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'no-referrer',
      'cache-control': 'no-store',
    };
    return [path === '/index.html' ? '/' : path, { headers, body: readFileSync(join(folder, path)) }];
  });
  return new Map(entries);
}
