// The control events among the facts of the firm log. One that was withdrawn later still happened.
import { spaced } from '../../base/words';
import { changeWords, firstDayOf } from '../../compliance/rule-changes/preview';
import type { IsoDate } from '../../market/dates';
import { brusselsDate } from '../../market/time';
import { allLimits, limitsAfter, type LimitChanges } from '../../trading/risk/limit-changes';
import type { Fact, FactKind } from '../firm-log/fact';
import type { Facts } from '../firm-log/facts';
import { changedLimits, fieldChanges } from '../records/changes';
import { controlEvent, type ControlDetail, type ControlEvent } from './control-event';
import { ruleDifferences } from './rule-differences';

type Readers = { [Kind in FactKind]?: (fact: Fact<Kind>, facts: Facts) => ControlDetail | null };

/** Those of its kind that were in force when it was recorded. */
function heldBefore<Kind extends FactKind>(fact: Fact<Kind>, facts: Facts): Fact<Kind>[] {
  const stood = (id: string): boolean => (facts.withdrawalOf(id)?.order ?? Infinity) > fact.order;
  return facts.all
    .slice(0, facts.all.indexOf(fact as Fact))
    .filter(({ kind, id, partOf }) => kind === fact.kind && stood(id) && stood(partOf ?? id)) as Fact<Kind>[];
}

function withdrawalDetail(gone: Fact | undefined): ControlDetail {
  if (gone?.kind === 'certificate')
    return { kind: 'certificate', what: `Certificate of ${gone.body.algorithm} revoked` };
  if (gone?.kind === 'import') {
    const days = gone.from === gone.body.to ? gone.from : `${gone.from} to ${gone.body.to}`;
    return { kind: 'withdrawal', what: `Import of ${gone.body.file}, for ${days}`, wantsApproval: true };
  }
  const what = gone?.kind === 'ruleChange' ? changeWords(gone.body.change) : spaced(gone?.kind ?? 'a fact');
  return { kind: 'withdrawal', what: `Taken back: ${what}`, wantsApproval: true };
}

const READERS: Readers = {
  limits: (fact, facts) => {
    const earlier = heldBefore(fact, facts).map(({ body }) => body.changes);
    const after = (all: LimitChanges[]): LimitChanges => allLimits(limitsAfter(all));
    const changes = changedLimits(after(earlier), after([...earlier, fact.body.changes]));
    return changes.length > 0
      ? { kind: 'limits', what: 'Limits changed', changes, wantsApproval: true }
      : null;
  },
  ruleChange: (fact, facts) => {
    const earlier = heldBefore(fact, facts).map(({ from, body }) => ({ from, change: body.change }));
    const dated = { from: fact.from, change: fact.body.change };
    return {
      kind: 'rules',
      what: `${changeWords(dated.change)}. In force from ${firstDayOf(dated)}`,
      changes: ruleDifferences(earlier, dated),
      reason: fact.body.reason || null,
      wantsApproval: true,
    };
  },
  country: (fact, facts) => {
    const changes = fieldChanges(heldBefore(fact, facts).at(-1)?.body ?? {}, fact.body);
    return changes.length > 0
      ? { kind: 'rules', what: 'The country whose holidays are exempt', changes }
      : null;
  },
  certificate: ({ body }) => ({
    kind: 'certificate',
    what: `${body.algorithm} certified for Bestfive ${body.version}. Answering for the tests: ${body.approver}. Evidence: ${body.evidence}`,
    wantsApproval: true,
  }),
  withdrawal: ({ body }, facts) => ({ ...withdrawalDetail(facts.get(body.fact)), reason: body.reason }),
  openingPosition: ({ body }) => ({
    kind: 'position',
    isin: body.isin,
    what: `Set by hand to ${body.nominal} million at ${body.price}`,
  }),
  review: ({ from, body: { act } }) =>
    act.kind === 'marketDataReleased'
      ? { kind: 'release', what: `Market data of ${from} to ${act.to} (${act.what})`, reason: act.text }
      : null,
  restarted: ({ body }) => ({
    kind: 'incident',
    what: `The firm log was started again, because ${body.cause}`,
  }),
};

/** `dayOf` gives the day whose review lists a fact, or null for one that is not wanted. */
export function controlsOfFacts(
  facts: Facts,
  dayOf: (fact: Fact) => IsoDate | null = ({ venueUs }) => brusselsDate(venueUs),
): ControlEvent[] {
  return facts.all.flatMap((fact) => {
    const read = READERS[fact.kind] as ((fact: Fact, facts: Facts) => ControlDetail | null) | undefined;
    // The parts of an import that never finished count for nothing.
    const date = read && (fact.partOf === null || facts.get(fact.partOf)) ? dayOf(fact) : null;
    const detail = date && read?.(fact, facts);
    if (!date || !detail) return [];
    return controlEvent({ id: fact.id, date, atUs: fact.venueUs, isin: null, actor: fact.author }, detail);
  });
}
