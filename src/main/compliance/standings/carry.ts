// Tells the day's forecast what the rest of a period has banked and still requires. It is recorded, so that a
// replay shows the advice as it was given.
import { isDeepStrictEqual } from 'node:util';
import type { Core } from '../../core/core';
import { followHistory } from '../history/follow';
import type { History } from '../history/history';
import { hoursOf } from '../../../shared/obligations/sums';
import { banksHours } from '../../../shared/obligations/obligation';
import { groupBy } from '../../../shared/base/collections';
import { carriedPeriod } from '../../../shared/compliance/standings/standings';

async function carryMonth(core: Core, history: History, stillWanted: () => boolean): Promise<void> {
  const { desk, recorder } = core;
  if (!desk || recorder.sealed) return;
  const banking = [...desk.terms.values()].flatMap(({ obligations }) =>
    obligations.filter(({ scheme }) => banksHours(scheme)),
  );
  if (banking.length === 0) return;
  const byIsin = groupBy(banking, ({ listing }) => listing.isin);
  const over = banking.some(({ scheme }) => scheme.period === 'quarter') ? 'quarter' : 'month';
  const others = await history.read('carried', { today: desk.date, over, isins: [...byIsin.keys()] });
  if (!stillWanted() || recorder.sealed) return;
  const nothing = carriedPeriod(hoursOf([]), hoursOf([]));
  const changed = Array.from(byIsin, ([isin, own]) => {
    const carried = own.map(({ scheme: { id } }) => [id, others[isin]?.[id] ?? nothing] as const);
    return [isin, Object.fromEntries(carried)] as const;
  }).filter(([isin, carried]) => !isDeepStrictEqual(carried, desk.instrument(isin).carried));
  if (changed.length > 0) recorder.record({ kind: 'monthCarried', carried: Object.fromEntries(changed) });
}

export function monthCarryFeature(core: Core, { history }: { history: History }): void {
  const failure = "The month's earlier days could not be read, so advice covers today alone";
  followHistory(core, history, failure, (stillWanted) => carryMonth(core, history, stillWanted));
}
