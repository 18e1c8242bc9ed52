// A step of a case records only what it changes, so that two officers who each change one thing do not undo each other.
import type { z } from 'zod';
import type { CaseAct } from '../../../shared/audit/firm-log/fact';
import type { saveCase } from '../../../shared/audit/review/api';
import { casesOf, type Case } from '../../../shared/audit/review/cases';
import { InputError } from '../../../shared/base/errors';
import type { RecordSet } from '../../storage/records/record-set';
import { recordReview, writtenAbout, type Officer } from './review-journal';

type CaseForm = Omit<z.infer<typeof saveCase.params>, 'officer'>;

export function casesAbout(records: RecordSet, officerDirs: readonly string[]): Case[] {
  return casesOf(writtenAbout(records, officerDirs));
}

/** Null where it would change nothing, as the second of a double click. */
function caseStep(found: Case | undefined, form: CaseForm): CaseAct | null {
  const { item, title, owner, cause, state } = form;
  const text = form.text.trim();
  const changes = {
    ...(!found && { title }),
    ...(state !== found?.state && { state }),
    ...(owner !== found?.owner && { owner }),
    ...(cause && cause !== found?.cause && { cause }),
  };
  if (changes.state === 'closed' && !(cause ?? found?.cause))
    throw new InputError('Choose the cause before you close the case');
  if (changes.state === 'closed' && !text) throw new InputError('Say in the note how the case was settled');
  if (found && changes.state === 'open' && !text)
    throw new InputError('This case is closed. Say in the note why it is opened again');
  const repeated = !text || text === found?.steps.at(-1)?.text;
  return Object.keys(changes).length === 0 && repeated ? null : { kind: 'case', item, text, ...changes };
}

export async function recordCaseStep(records: RecordSet, officer: Officer, form: CaseForm): Promise<void> {
  const found = casesAbout(records, [officer.dataDir, ...records.folders]).find(
    ({ item }) => item === form.item,
  );
  const step = caseStep(found, form);
  if (step) await recordReview(records, officer, { ...step, date: found?.date ?? form.date });
}
