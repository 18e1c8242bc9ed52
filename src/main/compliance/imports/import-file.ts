// An import with no window: the dialog's check and recording, in one step.
import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import type { Author } from '../../../shared/audit/firm-log/fact';
import { InputError } from '../../../shared/base/errors';
import type { ImportKind, ImportType } from '../../../shared/compliance/imports/api';
import type { FileOptions } from '../../../shared/compliance/imports/options';
import { changeOf, type RuleDraft } from '../../../shared/compliance/rule-changes/drafts';
import type { IsoDate } from '../../../shared/market/dates';
import { SHIPPED_RULEBOOKS } from '../../../shared/rulebook/older-rulebooks';
import type { FirmLog } from '../../storage/firm-log/firm-log';
import { placed } from '../files/file-error';
import { readRulebookFile } from '../files/rulebook';
import { nameOf } from '../files/open';
import { TempFile } from '../files/temp-file';
import { checkFile } from './check';
import { KINDS } from './kinds';
import { earlierImportNotes } from './list';
import { partsOf } from './parts';
import { duplicateOf, recordImport, type ImportedFile, type Recorded } from './record';
import type { ImportScope } from './scope';

export interface ImportTarget {
  log: FirmLog;
  author: Author;
  scope: ImportScope;
  /** The first day that is still open to a change of the rules. */
  openDate: IsoDate;
}

export interface ImportResult extends Recorded {
  file: ImportedFile;
  /** What the dialog's preview would have said. */
  facts: [name: string, value: string][];
  notes: string[];
}

export interface ImportOptions extends FileOptions {
  /** Goes on record with a list or a rulebook. */
  reason?: string;
}

function changeRules(target: ImportTarget, file: ImportedFile, draft: RuleDraft, reason?: string): Recorded {
  const { log, author, scope, openDate } = target;
  // The check would refuse a rulebook that is already there.
  const earlier = duplicateOf(log.facts, file);
  if (earlier) return { id: earlier, duplicate: true };
  try {
    const body = {
      change: changeOf(draft, scope.library, openDate),
      reason: reason ?? `Imported from ${file.name}`,
    };
    return recordImport(log, author, file, [{ kind: 'ruleChange', from: openDate, body }]);
  } catch (error) {
    throw placed(error, file.name);
  }
}

function kindOf(type: ImportType): ImportKind {
  const kind = (Object.keys(KINDS) as ImportKind[]).find((it) => KINDS[it].type === type);
  if (!kind) throw new InputError(`A ${type} is not a table`);
  return kind;
}

export function importFile(
  target: ImportTarget,
  type: ImportType,
  input: string | readonly string[],
  { reason, ...options }: ImportOptions = {},
): ImportResult {
  const { log, author, scope } = target;
  const [name, hash, sorted] = [nameOf(input), createHash('sha256'), new TempFile()];
  const onBytes = (bytes: Uint8Array): void => void hash.update(bytes);
  try {
    const before = log.facts;
    const resultOf = (
      file: ImportedFile,
      recorded: Recorded,
      facts: ImportResult['facts'],
      notes: string[],
    ): ImportResult => ({
      ...recorded,
      file,
      facts,
      notes: recorded.duplicate ? [] : [...earlierImportNotes(before, file), ...notes],
    });
    if (type === 'rulebook') {
      const shipped = SHIPPED_RULEBOOKS.find(({ id }) => id === [input].flat().join());
      if (shipped) hash.update(JSON.stringify(shipped));
      const rulebook = shipped ?? readRulebookFile(input, { onBytes });
      const sha256 = hash.digest('hex');
      // A shipped market is on from now, not from the date of its source.
      const validFrom = options.validFrom ?? (shipped ? target.openDate : rulebook.validFrom);
      const file = { type, name: basename(name), sha256, options, from: validFrom, to: validFrom, rows: 1 };
      const draft: RuleDraft = shipped
        ? { type: 'shippedRulebook', id: shipped.id, validFrom, supplied: {} }
        : { type: 'rulebookText', text: JSON.stringify(rulebook), validFrom };
      return resultOf(file, changeRules(target, file, draft, reason), [['Rulebook', rulebook.id]], []);
    }
    const { content, summary, ...checked } = checkFile(
      { kind: kindOf(type), name, options, scope, input, sortedFd: sorted.fd },
      // As in `evaluate`: nobody is there to be asked for a list's start.
      { undatedFrom: scope.library.lists[0]?.validFrom, onBytes },
    );
    const file = { ...checked.file, sha256: hash.digest('hex') };
    const recorded =
      content.type === 'instruments'
        ? changeRules(target, file, { type: 'lists', lists: content.lists }, reason)
        : recordImport(log, author, file, partsOf(content, file.name));
    return resultOf(file, recorded, summary.facts, summary.notes);
  } finally {
    sorted.close();
  }
}
