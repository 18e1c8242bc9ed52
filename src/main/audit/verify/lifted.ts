// Until a seal names its head, anyone can chain the firm log anew. What it took from older files can still be
// compared with those files.
import { groupBy } from '../../../shared/base/collections';
import type { Fact } from '../../../shared/audit/firm-log/fact';
import type { Facts } from '../../../shared/audit/firm-log/facts';
import { liftReview } from '../../storage/firm-log/lift';
import { factDigest } from '../../storage/firm-log/table';
import { sha256 } from '../../storage/journal/chain';
import type { DayReader } from '../../storage/journal/reader';
import { fingerprintOf } from '../../storage/journal/seal';
import type { CheckedDay } from '../../storage/journal/verify-day';
import { liftDay } from '../../storage/records/lifting';
import { withDay } from '../../storage/records/reading';

const digestOf = (fact: Fact): string => factDigest(fact, sha256(JSON.stringify(fact.body)));

/** A file that replaces a damaged one lacks its entries, and a new key at the seal gives its facts other ids. */
function isComparable({ fault, header, seal }: CheckedDay): boolean {
  return (
    !fault && !header?.replaces && (!seal || seal.fingerprint === fingerprintOf(header?.publicKey ?? ''))
  );
}

/** `whole` where the log says that it holds all of the file's facts. */
function disagreement(
  { path }: CheckedDay,
  lift: (reader: DayReader) => Fact[],
  { facts, taken = [], whole }: { facts: Facts; taken?: Fact[]; whole: boolean },
): string[] {
  if (taken.length === 0 && !whole) return [];
  const filed = withDay(path, lift);
  const digests = new Set(filed.map(digestOf));
  const changed = taken.find((fact) => !digests.has(digestOf(fact)));
  if (changed) return [`The firm log's fact ${changed.id} disagrees with ${path}, from which it was taken.`];
  const lost = whole && filed.find(({ id }) => !facts.get(id));
  return lost ? [`The firm log lacks the fact ${lost.id}, which it took from ${path}.`] : [];
}

/** For those of a folder's day files and review files that are at hand and intact. */
export function liftFaults(
  facts: Facts,
  days: readonly CheckedDay[],
  reviews: readonly CheckedDay[],
): string[] {
  const marks = facts.of('lifted').map(({ body }) => body);
  const heads = new Map(marks.flatMap((mark) => Object.entries(mark.days)));
  const reviewed = new Set(marks.flatMap((mark) => mark.reviews));
  const taken = groupBy(
    facts.all,
    ({ kind, liftedFrom }) => `${kind === 'review' ? kind : 'day'} ${liftedFrom}`,
  );
  const ofDay = (day: CheckedDay): string[] => {
    const head = heads.get(day.date);
    if (head && head !== day.head) return [`The firm log knows ${day.path} by another head, ${head}.`];
    const expected = { facts, taken: taken.get(`day ${day.date}`), whole: !!head };
    return disagreement(day, (reader) => liftDay(day, reader), expected);
  };
  const ofReview = (day: CheckedDay): string[] =>
    disagreement(day, liftReview, {
      facts,
      taken: taken.get(`review ${day.date}`),
      whole: reviewed.has(day.date),
    });
  return [...days.filter(isComparable).flatMap(ofDay), ...reviews.filter(isComparable).flatMap(ofReview)];
}
