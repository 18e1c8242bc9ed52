// The venue's report beside our own figures, and what could explain each difference.
import type { Desk } from '../../desk/desk';
import { figuresOf } from '../../desk/monitor';
import type { IsoDate } from '../../market/dates';
import { SECOND_US } from '../../market/time';
import { capOf, OBLIGATION_NAMES } from '../../obligations/caps';
import type { Exemption } from '../../obligations/exemption';
import { obligationOf, type Obligation } from '../../obligations/obligation';
import type { DayResult } from '../../obligations/results';
import type { VenueFigures } from '../../protocol/reports';
import { Listing } from '../../rulebook/listing';
import { READING_WORDS, type Readings } from '../../rulebook/readings';
import { COMPARED_FIGURES, differingFigures, type ComparedFigure } from './differences';
import { pendingExemptions, suspectsOf, type Suspect } from './suspects';
import { figuresUnder } from './figures-under';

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

type Variant = Omit<Alternative, 'explains'> & { exemptions?: Exemption[] };

function variantsOf(desk: Desk, listing: Listing): Variant[] {
  const accepted = desk.acceptedExemptions();
  const pending = pendingExemptions(desk, listing);
  const variants: Variant[] = Object.entries(READING_WORDS).flatMap(([name, choices]) =>
    Object.entries<string>(choices)
      .filter(([choice]) => desk.state.rules.readings[name as keyof Readings] !== choice)
      .map(([choice, words]) => ({ words, readings: { [name]: choice } })),
  );
  if (pending.length > 0)
    variants.push({
      words: 'the venue has accepted the exemptions still pending',
      exemptions: [...accepted, ...pending],
    });
  if (accepted.length > 0)
    variants.push({ words: 'the venue has not applied the accepted exemptions', exemptions: [] });
  return variants;
}

function alternativesOf(
  desk: Desk,
  { listing }: Obligation,
  theirs: VenueFigures,
  differing: ComparedFigure[],
): Alternative[] {
  const { rules, instrument, classRules, settlement } = listing;
  return variantsOf(desk, listing).flatMap(({ exemptions = desk.acceptedExemptions(), ...variant }) => {
    const readings = { ...rules.readings, ...variant.readings };
    const obligation = obligationOf(
      new Listing({ ...rules, readings }, instrument, classRules, settlement),
      exemptions,
    );
    if (!obligation) return [];
    const left = differingFigures(figuresUnder(desk, obligation), theirs);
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

function reconcileInstrument(desk: Desk, obligation: Obligation): ReconciledRow {
  const ours = figuresOf(desk, obligation);
  const theirs = desk.instrument(ours.isin).venue;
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
    suspects: suspectsOf(desk, obligation, extraSeconds * SECOND_US),
    alternatives: alternativesOf(desk, obligation, theirs, differing),
  };
}

function unassignedRows(desk: Desk): ReconciledRow[] {
  return [...desk.state.instruments].flatMap(([isin, { venue }]): ReconciledRow[] => {
    if (venue?.ratio === undefined || desk.obligation(isin)) return [];
    const description = desk.describe(isin);
    const remarks = [
      'The venue scores this instrument, but by our list, holidays and exemptions it had no obligation.',
    ];
    return [{ ...UNEXPLAINED, isin, description, status: 'differs', ours: null, theirs: venue, remarks }];
  });
}

export function reconcile(desk: Desk): Reconciliation {
  const obligations = [...desk.terms.values()].flatMap(({ obligation }) => obligation ?? []);
  const rows = [
    ...obligations.map((obligation) => reconcileInstrument(desk, obligation)),
    ...unassignedRows(desk),
  ];
  return {
    date: desk.date,
    rows: rows.sort((a, b) => Number(b.status === 'differs') - Number(a.status === 'differs')),
  };
}

/** How many rows `reconcile` would mark, without the work of explaining them. */
export function countDifferences(
  scored: readonly { obligation: Obligation; ours: DayResult }[],
  report: ReadonlyMap<string, VenueFigures>,
): number {
  const byIsin = new Map(scored.map((it) => [it.ours.isin, it]));
  return [...report.values()].filter((theirs) => {
    const own = byIsin.get(theirs.isin);
    if (!own) return theirs.ratio !== undefined;
    return differingFigures(own.ours, theirs).length + capRemarks(own.obligation, theirs).length > 0;
  }).length;
}
