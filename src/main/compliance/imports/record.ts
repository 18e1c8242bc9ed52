// Writes an import to the firm log, whole or not at all.
import type { Author, Draft } from '../../../shared/audit/firm-log/fact';
import type { Facts } from '../../../shared/audit/firm-log/facts';
import { sum } from '../../../shared/base/collections';
import { IMPORT_TITLES, type ImportType } from '../../../shared/compliance/imports/api';
import type { FileOptions } from '../../../shared/compliance/imports/options';
import type { RuleChange } from '../../../shared/compliance/rule-changes/events';
import { terminalDate } from '../../../shared/market/time';
import type { FirmLog } from '../../storage/firm-log/firm-log';
import { sha256 } from '../../storage/journal/chain';
import type { Extent } from './kinds';
import { counted } from '../../../shared/base/words';

export interface ImportedFile extends Extent {
  type: ImportType;
  name: string;
  sha256: string;
  /** How the user said that it should be read. */
  options: FileOptions;
}

export interface Recorded {
  id: string;
  /** The file was already in force as `id`, and nothing was written. */
  duplicate: boolean;
}

/** Each commit waits for the disk, so small facts share one. */
const SMALL_FACTS_PER_COMMIT = 200;

const RELISTING: readonly string[] = ['lists', 'newIssue', 'rulebook', 'marketOff'];

function spelled(options: object = {}): string {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return JSON.stringify(given.sort(([a], [b]) => a.localeCompare(b)));
}

/** The import in force that says all that this file would: the same bytes, read alike, and not overtaken since. */
export function duplicateOf(facts: Facts, file: ImportedFile): string | null {
  // A list or a rulebook is replaced only by another with the same start.
  const rules = file.type === 'instruments' || file.type === 'rulebook';
  const latest = facts
    .of('import')
    .findLast(
      ({ from, body }) =>
        body.type === file.type && (rules ? from === file.from : from <= file.to && body.to >= file.from),
    );
  if (latest?.body.sha256 !== file.sha256) return null;
  const { to, rows, options } = latest.body;
  const readAlike = to === file.to && rows === file.rows && spelled(options) === spelled(file.options);
  // A log that came in during its last day was cut off at that moment.
  const cutOff = file.type === 'quotes' && terminalDate(latest.venueUs) <= file.to;
  // Which instruments its silence speaks for was settled by the lists of the time.
  const relisted =
    file.type === 'quotes' &&
    facts
      .of('ruleChange')
      .some(({ order, body }) => order > latest.order && RELISTING.includes(body.change.type));
  const retyped =
    file.type === 'positions' &&
    facts.on(file.from, 'openingPosition').some(({ order }) => order > latest.order);
  return readAlike && !cutOff && !relisted && !retyped ? latest.id : null;
}

export function recordImport(
  log: FirmLog,
  author: Author,
  file: ImportedFile,
  parts: Iterable<Draft>,
): Recorded {
  log.refresh();
  const earlier = duplicateOf(log.facts, file);
  if (earlier) return { id: earlier, duplicate: true };
  const writing = log.beginImport(author);
  const waiting: Draft[] = [];
  for (const part of parts) {
    if (waiting.push(part) === SMALL_FACTS_PER_COMMIT || part.kind === 'quotes')
      writing.add(...waiting.splice(0));
  }
  if (waiting.length > 0) writing.add(...waiting);
  const { name, from, ...body } = file;
  // Another program may have taken in the same file meanwhile. Withdrawing one of two would change nothing.
  const { id } = writing.commit({ from, body: { ...body, file: name } }, (facts) => duplicateOf(facts, file));
  return { id, duplicate: id !== writing.id };
}

/** For a list or a rulebook adopted on screen, where its start can be changed and a rulebook need not be a file. */
export function fileOfChange(change: RuleChange, listFile?: ImportedFile): ImportedFile | null {
  if (change.type !== 'lists' && change.type !== 'rulebook') return null;
  const unfiled = { sha256: sha256(JSON.stringify(change)), options: {} };
  if (change.type === 'rulebook') {
    const { id, validFrom } = change.rulebook;
    return { ...unfiled, type: 'rulebook', name: id, from: validFrom, to: validFrom, rows: 1 };
  }
  const starts = change.lists.map(({ validFrom }) => validFrom).sort();
  return {
    ...(listFile ?? { ...unfiled, name: change.lists[0]?.source ?? '' }),
    type: 'instruments',
    from: starts[0] ?? '',
    to: starts.at(-1) ?? '',
    rows: sum(change.lists, ({ instruments }) => instruments.length),
  };
}

export function recordedWords(
  { type, name, from, to, rows }: ImportedFile,
  { id, duplicate }: Recorded,
): string {
  if (duplicate) return `${name} is already on record as import ${id}. Nothing was added.`;
  const days = from === to ? from : `${from} to ${to}`;
  const extent =
    type === 'rulebook'
      ? `from ${from}`
      : `${counted(rows, 'row')}, ${type === 'instruments' ? `from ${from}` : days}`;
  return `${IMPORT_TITLES[type]} ${name} (${extent}) is recorded as import ${id}.`;
}
