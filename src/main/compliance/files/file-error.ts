import { InputError } from '../../../shared/base/errors';
import { placeOf, type FileOption, type FileProblem } from '../../../shared/compliance/imports/options';

export { shown } from '../../../shared/base/words';

const ADVICE: Record<FileOption, string> = {
  dateOrder: 'Say which with --date-order day-first or --date-order month-first.',
  decimal: 'Name the decimal mark with --decimal point or --decimal comma.',
  sizes: 'Say which with --sizes units or --sizes millions.',
  timeZone: 'Say which with --time-zone brussels, utc, london or helsinki.',
  sheet: 'Name one with --sheet NAME.',
  columns: 'Name a column with --column FIELD=HEADING, or read none for a field with --column FIELD=.',
  validFrom: 'Give the date with --valid-from DATE.',
  fixTags: 'Check --fix-tags.',
  marketMakingTag: 'Check --market-making-tag.',
  venues: 'Name each venue that counts with --venue NAME.',
  joinSides:
    'Give --join-sides if a row leaves the other side as it was, or --no-join-sides if it removes it.',
  skipUnassigned:
    'Give a newer list (evaluate --instruments, or import instruments), or leave them out with --skip-unassigned.',
};

/** A fault in a file, with its place. The message is for the command line; a screen shows `problem`. */
export class FileError extends InputError {
  constructor(
    readonly file: string,
    readonly problem: FileProblem,
  ) {
    const advice = problem.settledBy ? `. ${ADVICE[problem.settledBy]}` : '';
    super(`${[file, ...placeOf(problem)].join(', ')}: ${problem.cause}${advice}`);
  }
}

/** A fault found by code that does not know the place. */
export class ValueError extends InputError {
  constructor(
    cause: string,
    readonly settledBy?: FileOption,
  ) {
    super(cause);
  }
}

/** Gives a place to a fault in the input that has none; any other error is returned as it is. */
export function placed(error: unknown, file: string, line?: number, column?: string): unknown {
  if (!(error instanceof InputError) || error instanceof FileError) return error;
  const settledBy = error instanceof ValueError ? error.settledBy : undefined;
  return new FileError(file, { line, column, cause: error.message, settledBy });
}
