// The venue's report beside our own figures, and what could explain each difference.
import type { IsoDate } from '../../market/dates';
import { SECOND_US } from '../../market/time';
import { capOf, OBLIGATION_NAMES } from '../../obligations/caps';
import type { Exemption } from '../../obligations/exemption';
import type { Obligation } from '../../obligations/obligation';
import type { DayResult } from '../../obligations/results';
import type { VenueFigures } from '../../protocol/reports';
import { READING_WORDS, type Readings } from '../../rulebook/readings';
import { COMPARED_FIGURES, differingFigures, type ComparedFigure } from './differences';
import { pendingExemptions, suspectsOf, type Suspect } from './suspects';
import { evidenceUnder, figuresOf, type DayEvidence, type Evidence } from '../../obligations/evidence';

/** Another way to score the day, under which some of the differences vanish and no new one appears. */
export interface Alternative {
  words: string;
  /** Set where it is an open reading. */
  readings?: Partial<Readings>;
  explains: ComparedFigure[];
}

export interface ReconciledRow {
  isin: string;
  description: string;
  status: 'differs' | 'agrees' | 'capsOnly' | 'notObserved' | 'notReported';
  /** Null where we hold that the instrument had no obligation. */
  ours: DayResult | null;
  theirs: VenueFigures | null;
  differing: ComparedFigure[];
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

function alternativesOf(
  evidence: Evidence,
  theirs: VenueFigures,
  differing: ComparedFigure[],
): Alternative[] {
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
export function capRemarks({ listing }: Obligation, theirs: VenueFigures): string[] {
  return OBLIGATION_NAMES.flatMap((name) => {
    const reported = theirs[`${name}Cap`];
    const { basis, value } = capOf(listing, name);
    if (reported === undefined || value === null) return [];
    const cap = `The venue's ${name === 'strategy' ? 'Strategy' : 'Commitments'} cap of ${Number(reported)}`;
    if (basis === 'final' && Number(reported) !== value) return [`${cap} is not the rulebook's ${value}.`];
    return basis === 'floor' && Number(reported) < value
      ? [`${cap} is under the rulebook's floor of ${value}.`]
      : [];
  });
}

const UNEXPLAINED = { differing: [], remarks: [], suspects: [], alternatives: [] };

function statusOf(ours: DayResult, theirs: VenueFigures): ReconciledRow['status'] {
  if (ours.source === 'venue' || ours.source === 'none') return 'notObserved';
  return COMPARED_FIGURES.some((figure) => theirs[figure] !== undefined) ? 'agrees' : 'capsOnly';
}

function reconcileInstrument(evidence: Evidence): ReconciledRow {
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

function unassignedRows({ rules, instruments, report }: DayEvidence): ReconciledRow[] {
  const obligated = new Set(instruments.map(({ obligation }) => obligation.listing.isin));
  const remarks = [
    'The venue scores this instrument, but by our list, holidays and exemptions it had no obligation.',
  ];
  return report
    .filter(({ isin, ratio }) => ratio !== undefined && !obligated.has(isin))
    .sort((a, b) => a.isin.localeCompare(b.isin))
    .map((theirs) => {
      const { isin } = theirs;
      const description = rules.instruments.find((it) => it.isin === isin)?.description ?? isin;
      return { ...UNEXPLAINED, isin, description, status: 'differs', ours: null, theirs, remarks };
    });
}

export function reconcile(day: DayEvidence): Reconciliation {
  const rows = [...day.instruments.map(reconcileInstrument), ...unassignedRows(day)];
  return {
    date: day.rules.date,
    rows: rows.sort((a, b) => Number(b.status === 'differs') - Number(a.status === 'differs')),
  };
}

/** How many rows `reconcile` would mark, without the work of explaining them. `figures` are those of the instruments. */
export function countDifferences(day: DayEvidence, figures = day.instruments.map(figuresOf)): number {
  const differing = day.instruments.filter(({ obligation, venue }, index) => {
    const ours = figures[index];
    return ours && venue && differingFigures(ours, venue).length + capRemarks(obligation, venue).length > 0;
  });
  return differing.length + unassignedRows(day).length;
}
