import { InputError, messageOf } from '../../../shared/base/errors';
import { diskError } from '../../base/disk-errors';

export class DamagedJournalError extends InputError {
  override readonly name = 'DamagedJournalError';

  constructor(path: string, cause: string) {
    super(`${path} is damaged: ${cause}`);
  }
}

class ReadOnlyJournalError extends InputError {
  override readonly name = 'ReadOnlyJournalError';

  constructor(path: string) {
    super(`${path} is read-only, so nothing can be recorded there`);
  }
}

export class NewerJournalError extends InputError {
  override readonly name = 'NewerJournalError';

  constructor(path: string, format: number, known: number) {
    super(
      `${path} was written by a newer Bestfive (journal format ${format}; this one reads up to ${known}). ` +
        'It was left untouched: update Bestfive to open it',
    );
  }
}

export function codeOf(error: unknown): string {
  return String((error as { code?: unknown } | null)?.code ?? '');
}

/** Our statements are fixed, so a plain SQLITE_ERROR means that a table or column is gone. */
const DAMAGE = /^(SQLITE_(CORRUPT.*|NOTADB|ERROR)|Z_.*)$/;

export function whenReading(path: string, error: unknown): unknown {
  const damaged = error instanceof SyntaxError || DAMAGE.test(codeOf(error));
  return damaged ? new DamagedJournalError(path, messageOf(error)) : error;
}

export function whenWriting(path: string, error: unknown): unknown {
  const code = codeOf(error);
  if (/^(SQLITE_READONLY.*|EROFS|EACCES)$/.test(code)) return new ReadOnlyJournalError(path);
  return whenReading(path, diskError(error, path));
}
