// Tells the day's forecast what the rest of the month has banked and still requires. It is recorded, so that a
// replay shows the advice as it was given.
import { isDeepStrictEqual } from 'node:util';
import { carriedMonth } from '../../../shared/compliance/standings/standings';
import type { Core } from '../../core/core';
import { followHistory } from '../history/follow';
import type { History } from '../history/history';
import { hoursOf } from '../../../shared/obligations/sums';

async function carryMonth(core: Core, history: History, stillWanted: () => boolean): Promise<void> {
  const { desk, recorder } = core;
  if (!desk || recorder.sealed) return;
  const carried = await history.read('carried', { today: desk.date, isins: [...desk.terms.keys()] });
  if (!stillWanted() || recorder.sealed) return;
  const changed = [...desk.terms.keys()]
    .filter((isin) => desk.obligation(isin)?.listing.schemes.every(({ eachDay }) => !eachDay))
    .map((isin) => [isin, carried[isin] ?? carriedMonth(hoursOf([]), hoursOf([]))] as const)
    .filter(([isin, month]) => !isDeepStrictEqual(month, desk.instrument(isin).month));
  if (changed.length > 0) recorder.record({ kind: 'monthCarried', months: Object.fromEntries(changed) });
}

export function monthCarryFeature(core: Core, { history }: { history: History }): void {
  const failure = "The month's earlier days could not be read, so advice covers today alone";
  followHistory(core, history, failure, (stillWanted) => carryMonth(core, history, stillWanted));
}
