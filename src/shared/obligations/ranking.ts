// The best of very many live quotes, as in a log whose ids change with every update. Looking through them all at
// each withdrawal would take quadratic time. The heaps are plain arrays, so that a ledger stays fit for a snapshot.
import { Heap } from 'heap-js';
import { momentOf, type Moment, type Standing } from './standing';

type Entry = [quoteId: string, standing: Standing];

/** An entry that has been replaced or withdrawn stays until it comes to the top. */
export type Ranking = Record<keyof Moment, Entry[]>;

const FEW_QUOTES = 16;

function byRank([, a]: Entry, [, b]: Entry): number {
  return a.spread - b.spread || b.size - a.size;
}

function rank(ranking: Ranking, entry: Entry): void {
  Heap.heappush(ranking.tightest, entry, byRank);
  if (!entry[1].sizeFault) Heap.heappush(ranking.adequate, entry, byRank);
}

/** Call it after each change to `quotes`, with the id that changed. */
export function momentAfter(
  ledger: { quotes: Map<string, Standing>; ranking?: Ranking },
  quoteId: string,
): Moment {
  const { quotes } = ledger;
  if (quotes.size <= FEW_QUOTES) {
    if (ledger.ranking) delete ledger.ranking;
    return momentOf(quotes.values());
  }
  const [standing, kept] = [quotes.get(quoteId), ledger.ranking];
  if (!kept || Math.max(kept.tightest.length, kept.adequate.length) > 2 * quotes.size) {
    ledger.ranking = { tightest: [], adequate: [] };
    for (const entry of quotes) rank(ledger.ranking, entry);
  } else if (standing) rank(kept, [quoteId, standing]);
  const top = (heap: Entry[] = []): Standing | null => {
    while (heap[0] && quotes.get(heap[0][0]) !== heap[0][1]) Heap.heappop(heap, byRank);
    return heap[0]?.[1] ?? null;
  };
  return { tightest: top(ledger.ranking?.tightest), adequate: top(ledger.ranking?.adequate) };
}
