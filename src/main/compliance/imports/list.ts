// The imports on record, and taking one back.
import type { Author, Fact } from '../../../shared/audit/firm-log/fact';
import type { Facts } from '../../../shared/audit/firm-log/facts';
import { InputError } from '../../../shared/base/errors';
import type { ImportOnRecord } from '../../../shared/compliance/imports/api';
import { libraryOn } from '../../../shared/compliance/rule-changes/library';
import { terminalDate } from '../../../shared/market/time';
import type { FirmLog } from '../../storage/firm-log/firm-log';
import type { ImportedFile } from './record';
import { unruledFault } from './scope';
import { counted } from '../../../shared/base/words';

function heldWords(facts: Facts, fact: Fact<'import'>): string | null {
  const { state, approver } = facts.provenanceOf(fact);
  if (state === 'waiting') return 'Not approved';
  if (state === 'rejected') return `Rejected by ${approver}`;
  if (state === 'refused') return 'Refused by the database';
  return facts.withdrawalWaits(fact.id) ? 'In force, and its withdrawal waits' : null;
}

/** Newest first. */
export function importsOnRecord(facts: Facts): ImportOnRecord[] {
  return facts
    .imports()
    .map(({ fact, withdrawal }) => {
      const { id, from, author, recordedUs, body } = fact;
      const held = withdrawal ? null : heldWords(facts, fact);
      const { type, file, sha256 = null, to, rows } = body;
      const withdrawn = withdrawal
        ? { author: withdrawal.author, recordedUs: withdrawal.recordedUs, reason: withdrawal.body.reason }
        : null;
      return { id, type, file, sha256, from, to, rows, author, recordedUs, withdrawn, ...(held && { held }) };
    })
    .reverse();
}

/** Of a file with this content, whatever its name was. Newest first, the withdrawn ones too. */
export function importsOfFile(facts: Facts, sha256: string): ImportOnRecord[] {
  return importsOnRecord(facts).filter((it) => it.sha256 === sha256);
}

function seenBeforeNotes(facts: Facts, sha256: string): string[] {
  const all = importsOfFile(facts, sha256);
  const earlier = all.find(({ withdrawn }) => !withdrawn) ?? all[0];
  if (!earlier) return [];
  const { id, file, author, recordedUs, withdrawn, held } = earlier;
  const seen = `The same file was imported on ${terminalDate(recordedUs)} by ${author} (${file}, ${id})`;
  if (held) return [`${seen}. ${held}.`];
  return [withdrawn ? `${seen} and withdrawn: ${withdrawn.reason}` : `${seen}, and that import is in force.`];
}

/** A log of one bond, meant as an addition, would otherwise undo its whole group's quotes unannounced. */
function replacedNotes(facts: Facts, { type, sha256, from, to }: ImportedFile): string[] {
  if (type !== 'quotes') return [];
  const overlapped = importsOnRecord(facts).filter(
    (it) => it.type === type && !it.withdrawn && it.sha256 !== sha256 && it.from <= to && it.to >= from,
  );
  const [latest, ...others] = overlapped;
  if (!latest) return [];
  const more = others.length > 0 ? ` and ${counted(others.length, 'earlier log')}` : '';
  return [
    `This log shares days with ${latest.file} (${latest.id})${more}. On those days it takes over each group ` +
      'in which it has a quote: a bond of that group that it lacks will count as not quoted. Where both ' +
      'logs name their venues, quotes on other venues stay.',
  ];
}

/** How a file stands to the imports that came before it. */
export function earlierImportNotes(facts: Facts, file: ImportedFile): string[] {
  return [...seenBeforeNotes(facts, file.sha256), ...replacedNotes(facts, file)];
}

/** Days that only the withdrawn rulebook covered could no longer be scored. */
function checkStillRuled(facts: Facts, id: string): void {
  const rest = facts.of('ruleChange').filter(({ partOf }) => partOf !== id);
  const library = libraryOn(rest.map(({ from, body }) => ({ from, change: body.change })));
  const needing = facts.of('quotes', 'venueReport').find(({ from }) => unruledFault(library, from));
  if (needing) {
    throw new InputError(
      `Only this rulebook covers ${needing.from}. First withdraw import ${needing.partOf}, which is about that day`,
    );
  }
}

/** The import stays in the log, and counts no longer. With the firm's database, that waits for a second person. */
export function withdraw(log: FirmLog, author: Author, id: string, reason: string): ImportOnRecord {
  log.refresh();
  const found = importsOnRecord(log.facts).find((it) => it.id === id);
  if (!found) throw new InputError(`There is no import "${id}"`);
  if (found.withdrawn) {
    const { recordedUs, author } = found.withdrawn;
    throw new InputError(`Import ${id} was already withdrawn on ${terminalDate(recordedUs)} by ${author}`);
  }
  if (found.type === 'positions' && found.from < terminalDate(author.venueUs ?? author.recordedUs))
    throw new InputError(
      `The positions of ${found.from} have been carried into later days. Import or enter today's instead`,
    );
  if (found.type === 'rulebook') checkStillRuled(log.facts, id);
  log.withdraw(author, id, reason);
  return importsOnRecord(log.facts).find((it) => it.id === id) ?? found;
}
