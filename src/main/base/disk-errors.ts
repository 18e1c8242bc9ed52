// A disk that is full or failing is no bug of ours, and is told in words.
import { InputError } from '../../shared/base/errors';

const CAUSES: [code: RegExp, words: string][] = [
  [/^(SQLITE_FULL|ENOSPC|EDQUOT)$/, 'is full'],
  [/^EFBIG$/, 'takes no file so large'],
  [/^EROFS$/, 'is read-only'],
  [/^(EACCES|EPERM)$/, 'refuses access to it'],
  [/^(SQLITE_IOERR.*|EIO|ESTALE)$/, 'is full or failing'],
];

/** Any other error is returned as it is. */
export function diskError(error: unknown, path?: string): unknown {
  const { code = '', syscall, path: named } = (error ?? {}) as NodeJS.ErrnoException;
  const words = CAUSES.find(([pattern]) => pattern.test(code))?.[1];
  const place = path ?? named;
  // A port or a program is refused with the same codes as a file.
  if (!words || syscall?.startsWith('spawn') || (!place && /^(EACCES|EPERM)$/.test(code))) return error;
  return new InputError(`the disk ${place ? `that holds ${place} ` : ''}${words}`, { cause: error });
}
