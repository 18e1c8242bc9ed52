// The venue's report beside our own figures, and what could explain each difference.
import type { IsoDate } from '../../market/dates';
import { SECOND_US } from '../../market/time';
import { capOf } from '../../obligations/caps';
import type { Exemption } from '../../obligations/exemption';
import type { Obligation } from '../../obligations/obligation';
import type { SchemeDay } from '../../obligations/results';
import { READING_WORDS, type Readings } from '../../rulebook/readings';
import { differingFigures } from './differences';
import { pendingExemptions, suspectsOf, type Suspect } from './suspects';
import {
  evidenceUnder,
  figuresOf,
  byInstrument,
  type DayEvidence,
  type Evidence,
} from '../../obligations/evidence';
import { REPORTED_FIGURES, type ReportedFigure, type Reported } from '../../obligations/reported';
import { groupBy } from '../../base/collections';

/** Another way to score the day, under which some of the differences vanish and no new one appears. */
export interface Alternative {
  words: string;
  /** Set where it is an open reading. */
  readings?: Partial<Readings>;
  explains: ReportedFigure[];
}

export interface ReconciledRow {
  isin: string;
  description: string;
  status: 'differs' | 'agrees' | 'capsOnly' | 'notObserved' | 'notReported';
  /** Null where we hold that the instrument had no obligation. */
  ours: SchemeDay | null;
  theirs: Reported | null;
  differing: ReportedFigure[];
  /** The instrument's day under each of its schemes. */
  schemes: SchemeDay[];
  /** Disagreements about the rules rather than the figures. */
  remarks: string[];
  suspects: Suspect[];
  alternatives: Alternative[];
}

export interface Reconciliation {
  date: IsoDate;
  /** Differences first. */
  rows: ReconciledRow[];
}

type Variant = Omit<Alternative, 'explains'> & { accepted?: Exemption[] };

function variantsOf(evidence: Evidence): Variant[] {
  const { accepted } = evidence.exemptions;
  const { readings } = evidence.obligation.listing.rules;
  const pending = pendingExemptions(evidence);
  const variants: Variant[] = Object.entries(READING_WORDS).flatMap(([name, choices]) =>
    Object.entries<string>(choices)
      .filter(([choice]) => readings[name as keyof Readings] !== choice)
      .map(([choice, words]) => ({ words, readings: { [name]: choice } })),
  );
  if (pending.length > 0)
    variants.push({
      words: 'the venue has accepted the exemptions still pending',
      accepted: [...accepted, ...pending],
    });
  if (accepted.length > 0)
    variants.push({ words: 'the venue has not applied the accepted exemptions', accepted: [] });
  return variants;
}

function alternativesOf(evidence: Evidence, theirs: Reported, differing: ReportedFigure[]): Alternative[] {
  return variantsOf(evidence).flatMap(({ accepted, ...variant }) => {
    const other = evidenceUnder(evidence, { readings: variant.readings, accepted });
    if (!other) return [];
    const left = differingFigures(figuresOf(other), theirs);
    const explains = differing.filter((figure) => !left.includes(figure));
    return explains.length > 0 && left.every((it) => differing.includes(it))
      ? [{ ...variant, explains }]
      : [];
  });
}

/** A reported cap wins, but one that the rulebook rules out suggests that the rulebook is out of date. */
function capRemarks(obligation: Obligation, { cap: reported }: Reported): string[] {
  const { basis, value } = capOf(obligation);
  if (reported === undefined || value === null) return [];
  const cap = `The venue's ${obligation.scheme.title} cap of ${Number(reported)}`;
  if (basis === 'final' && Number(reported) !== value) return [`${cap} is not the rulebook's ${value}.`];
  return basis === 'floor' && Number(reported) < value
    ? [`${cap} is under the rulebook's floor of ${value}.`]
    : [];
}

const UNEXPLAINED = { schemes: [], differing: [], remarks: [], suspects: [], alternatives: [] };

function statusOf(ours: SchemeDay, theirs: Reported): ReconciledRow['status'] {
  if (ours.source === 'venue' || ours.source === 'none') return 'notObserved';
  return REPORTED_FIGURES.some((figure) => theirs[figure] !== undefined) ? 'agrees' : 'capsOnly';
}

function reconcileScheme(evidence: Evidence): ReconciledRow {
  const { obligation, venue: theirs } = evidence;
  const ours = figuresOf(evidence);
  const row = { ...UNEXPLAINED, isin: ours.isin, description: ours.description, ours, theirs };
  if (!theirs) return { ...row, status: 'notReported' };
  const differing = differingFigures(ours, theirs);
  const remarks = capRemarks(obligation, theirs);
  if (differing.length === 0)
    return { ...row, remarks, status: remarks.length > 0 ? 'differs' : statusOf(ours, theirs) };
  const extraSeconds = differing.includes('quotedSeconds')
    ? Number(theirs.quotedSeconds) - ours.quotedSeconds
    : 0;
  return {
    ...row,
    status: 'differs',
    differing,
    remarks,
    suspects: suspectsOf(evidence, extraSeconds * SECOND_US),
    alternatives: alternativesOf(evidence, theirs, differing),
  };
}

/** A row for each scheme that there is something to compare under, and one in any case. */
function reconcileInstrument(evidence: readonly Evidence[]): ReconciledRow[] {
  const rows = evidence.map(reconcileScheme);
  const schemes = rows.flatMap(({ ours }) => ours ?? []);
  const compared = rows.filter(
    ({ status, theirs }) => status === 'differs' || REPORTED_FIGURES.some((it) => theirs?.[it] !== undefined),
  );
  const one = rows.toSorted((a, b) => Number(!a.theirs) - Number(!b.theirs)).slice(0, 1);
  return (compared.length > 0 ? compared : one).map((row) => ({ ...row, schemes }));
}

function unassignedRows({ rules, obligations, report }: DayEvidence): ReconciledRow[] {
  const obligated = new Set(obligations.map(({ obligation }) => obligation.listing.isin));
  const remarks = [
    'The venue scores this instrument, but by our list, holidays and exemptions it had no obligation.',
  ];
  const scored = report.filter(({ isin, ratio }) => ratio !== undefined && !obligated.has(isin));
  return [...groupBy(scored, ({ isin }) => isin)]
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([isin, [theirs]]) => {
      const description = rules.instruments.find((it) => it.isin === isin)?.description ?? isin;
      return { ...UNEXPLAINED, isin, description, status: 'differs', ours: null, theirs, remarks };
    });
}

export function reconcile(day: DayEvidence): Reconciliation {
  const rows = [...byInstrument(day.obligations).flatMap(reconcileInstrument), ...unassignedRows(day)];
  return {
    date: day.rules.date,
    rows: rows.sort((a, b) => Number(b.status === 'differs') - Number(a.status === 'differs')),
  };
}

/** How many rows `reconcile` would mark, without the work of explaining them. `figures` are those of the instruments. */
export function countDifferences(day: DayEvidence, figures = day.obligations.map(figuresOf)): number {
  const differing = day.obligations.filter(({ obligation, venue }, index) => {
    const ours = figures[index];
    return ours && venue && differingFigures(ours, venue).length + capRemarks(obligation, venue).length > 0;
  });
  return differing.length + unassignedRows(day).length;
}
