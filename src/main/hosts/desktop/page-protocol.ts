// The page is served from a scheme of our own, because a file:// page may read any file and takes no headers.
import { protocol, session } from 'electron';
import { loadPageFiles } from '../workstation/page-files';

const SCHEME = 'bestfive';
export const PAGE_URL = `${SCHEME}://terminal/`;
const PERMISSIONS = new Set(['notifications', 'clipboard-sanitized-write', 'clipboard-read']);

export function isOwnPage(url: string | undefined): boolean {
  return url?.startsWith(PAGE_URL) ?? false;
}

/** Must run before the app is ready. */
export function declarePageScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

export function servePage(): void {
  const files = loadPageFiles();
  protocol.handle(SCHEME, ({ url }) => {
    const file = isOwnPage(url) && files.get(new URL(url).pathname);
    return file
      ? new Response(file.body, { headers: file.headers })
      : new Response('Not found.', { status: 404 });
  });
  session.defaultSession.setPermissionRequestHandler((contents, permission, answer) =>
    answer(isOwnPage(contents.getURL()) && PERMISSIONS.has(permission)),
  );
  session.defaultSession.setSpellCheckerEnabled(false);
}
