// The control events among the facts of the firm log. One that was withdrawn later still happened.
import { spaced } from '../../base/words';
import { changeWords, firstDayOf } from '../../compliance/rule-changes/preview';
import type { IsoDate } from '../../market/dates';
import { terminalDate } from '../../market/time';
import { allLimits, limitMoves } from '../../trading/risk/limit-changes';
import type { Fact, FactKind } from '../firm-log/fact';
import type { Facts } from '../firm-log/facts';
import { changedLimits, fieldChanges } from '../records/changes';
import { controlEvent, type ControlDetail, type ControlEvent } from './control-event';
import { ruleDifferences } from './rule-differences';
import { limitHistory, type LimitStep } from '../firm-log/limit-history';
import { actorWords, PRACTICE_VENUE } from '../firm-log/provenance';
import { DEFAULT_APPETITE, type Appetite } from '../../obligations/forecast/appetite';

type Readers = {
  [Kind in FactKind]?: (fact: Fact<Kind>, facts: Facts, limits: LimitStep[]) => ControlDetail | null;
};

/** Those of its kind that were in force when it was recorded. */
function heldBefore<Kind extends FactKind>(fact: Fact<Kind>, facts: Facts): Fact<Kind>[] {
  const stood = (id: string): boolean => (facts.withdrawalOf(id)?.order ?? Infinity) > fact.order;
  return facts.all
    .slice(0, facts.all.indexOf(fact as Fact))
    .filter(({ kind, id, partOf }) => kind === fact.kind && stood(id) && stood(partOf ?? id))
    .filter((it) => facts.tookEffect(it)) as Fact<Kind>[];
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
  limits: (fact, _, limits) => {
    const step = limits.find((it) => it.fact === fact);
    if (!step) return null;
    const changes = changedLimits(allLimits(step.before), allLimits(step.after));
    // To tighten takes no second person.
    const wantsApproval = limitMoves(step.after, step.before).some((it) => it.loosens);
    return changes.length > 0 ? { kind: 'limits', what: 'Limits changed', changes, wantsApproval } : null;
  },
  ruleChange: (fact, facts) => {
    // The practice market's own terms are no act of the firm.
    if (fact.author === PRACTICE_VENUE) return null;
    const earlier = heldBefore(fact, facts).map(({ from, body }) => ({ from, change: body.change }));
    const dated = { from: fact.from, change: fact.body.change };
    const [words, since] = [changeWords(dated.change), `from ${firstDayOf(dated)}`];
    return {
      kind: 'rules',
      what: words.includes(since) ? words : `${words}. In force ${since}`,
      changes: ruleDifferences(earlier, dated),
      reason: fact.body.reason || null,
      wantsApproval: true,
    };
  },
  country: (fact, facts) => {
    const changes = fieldChanges(
      { country: heldBefore(fact, facts).at(-1)?.body.country },
      { country: fact.body.country },
    );
    return changes.length > 0
      ? { kind: 'rules', what: 'The country whose holidays are exempt', changes, wantsApproval: true }
      : null;
  },
  appetite: (fact, facts) => {
    const named = ({ aimPct, actPct }: Appetite): object => ({ aim: `${aimPct}%`, actBelow: `${actPct}%` });
    const before = heldBefore(fact, facts).at(-1)?.body ?? DEFAULT_APPETITE;
    return { kind: 'setting', what: 'Risk appetite', changes: fieldChanges(named(before), named(fact.body)) };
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
  dayOf: (fact: Fact) => IsoDate | null = ({ venueUs }) => terminalDate(venueUs),
): ControlEvent[] {
  const limits = limitHistory(facts);
  return facts.all.flatMap((fact) => {
    const read = READERS[fact.kind] as
      ((fact: Fact, facts: Facts, limits: LimitStep[]) => ControlDetail | null) | undefined;
    // The parts of an import that never finished count for nothing.
    const happened = read && (fact.partOf === null || facts.get(fact.partOf)) && facts.tookEffect(fact);
    if (!happened) return [];
    // What needed a second person happened when they approved it.
    const provenance = facts.provenanceOf(fact);
    const effective = (provenance.approver && facts.decisionOn(fact.id)) || fact;
    const date = dayOf(effective);
    const detail = date && read(fact, facts, limits);
    if (!date || !detail) return [];
    const about = { id: fact.id, date, atUs: effective.venueUs, isin: null, actor: actorWords(provenance) };
    const reason = fact.kind === 'limits' || fact.kind === 'country' ? provenance.reason : null;
    return controlEvent(about, { reason, approver: provenance.approver, ...detail });
  });
}
