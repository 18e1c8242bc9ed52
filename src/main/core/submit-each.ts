import { InputError } from '../../shared/base/errors';
import type { Desk } from '../../shared/desk/desk';
import type { BatchResult } from '../../shared/views/api';
import type { Draft } from './command-gate';
import type { Core } from './core';

/** Sends what each of the rows needs. One row's refusal does not stop the others. */
export function submitEach(
  core: Core,
  desk: Desk,
  isins: string[],
  draftsOf: (isin: string) => Draft[],
): BatchResult {
  const result: BatchResult = { sent: 0, refused: [] };
  for (const isin of new Set(isins.filter((each) => desk.terms.has(each)))) {
    for (const draft of draftsOf(isin)) {
      try {
        core.gate.submit(draft);
        result.sent++;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        result.refused.push({
          description: desk.describe(isin),
          reason: error.message,
        });
      }
    }
  }
  return result;
}
