// The intervals of a day that could explain a difference from the venue's report.
import { groupBy } from '../../base/collections';
import type { Reason } from '../../desk/counting';
import { byReason, stripOf } from '../../desk/strip';
import { lengthUs, without, type Span } from '../../market/spans';
import { SECOND_US } from '../../market/time';
import { widestAdmitted } from '../../obligations/caps';
import { covers, exemptSpan, type Exemption } from '../../obligations/exemption';
import { certainCap, type Evidence } from '../../obligations/evidence';

const MOST_SPANS = 12;

/** Intervals that share a cause. */
export interface Suspect {
  words: string;
  /** The longest few, in time order. */
  spans: Span[];
  count: number;
  totalUs: number;
  /** Their length is that of the difference in quoted time. */
  exact: boolean;
}

type Causes = [words: string, spans: Span[]][];

const UNCOUNTED: Partial<Record<Reason, string>> = {
  linkDown: 'Not observed by the terminal',
  exempt: 'Cut out by an exemption that we hold as accepted',
  notFlagged: 'Quoted without the market-making flag',
  oneSide: 'Quoted on one side only',
  otherVenue: 'Quoted on a venue that does not count',
  halted: 'Halted, with no quote',
  noQuote: 'No quote in our record',
};

const DOUBTFUL: Partial<Record<Reason, string>> = {
  tooSmall: 'Quoted under the minimum size',
  sizesDiffer: 'Quoted with sizes that are not comparable',
  tooWide: 'Quoted wider than the cap',
};

export function pendingExemptions({ exemptions, obligation }: Evidence): Exemption[] {
  return exemptions.pending.filter((exemption) => covers(exemption, obligation.listing));
}

function causesOf(evidence: Evidence): { uncounted: Causes; counted: Causes; runs: Span[] } {
  const { window, listing } = evidence.obligation;
  const { untilUs, imported } = evidence.quoting;
  const cap = certainCap(evidence);
  // The venue may test each moment where we average, so every fault of a moment is a suspect.
  const scheme = { ...evidence.obligation.scheme, method: 'momentByMoment' } as const;
  const strictest = { ...evidence, obligation: { ...evidence.obligation, scheme } };
  const strip = byReason(stripOf(strictest, cap.basis === 'final' ? widestAdmitted(cap) : Infinity));
  if (untilUs < window.toUs)
    strip.push({ fromUs: Math.max(window.fromUs, untilUs), toUs: window.toUs, reason: 'linkDown' });
  const stretches = groupBy(strip, (stretch) => stretch.reason);
  const named = (words: Partial<Record<Reason, string>>): Causes =>
    Object.entries(words).map(([reason, text]) => [text, stretches.get(reason as Reason) ?? []]);
  const runs = without(
    [window],
    named(UNCOUNTED).flatMap(([, spans]) => spans),
  );
  const quotedWithin = (spans: readonly Span[]): Span[] => without(runs, without([window], spans));
  const pending = pendingExemptions(evidence).map((it) => exemptSpan(it, listing, window));
  return {
    runs,
    uncounted: named(UNCOUNTED),
    counted: [
      ['Quoted during an exemption that is not yet accepted', quotedWithin(pending)],
      ['Quoted during a halt', quotedWithin(evidence.quoting.halts())],
      ['Known only from an imported log', quotedWithin(imported)],
      ...named(DOUBTFUL),
    ],
  };
}

function suspectOf(words: string, all: readonly Span[], gapUs: number): Suspect {
  const matches = (spans: readonly Span[]): boolean =>
    gapUs > 0 && Math.abs(lengthUs(spans) - gapUs) <= SECOND_US;
  const single = matches(all) ? undefined : all.find((span) => matches([span]));
  const spans = single ? [single] : all;
  const longest = [...spans].sort((a, b) => lengthUs([b]) - lengthUs([a])).slice(0, MOST_SPANS);
  return {
    words,
    spans: longest.sort((a, b) => a.fromUs - b.fromUs).map(({ fromUs, toUs }) => ({ fromUs, toUs })),
    count: spans.length,
    totalUs: lengthUs(spans),
    exact: matches(spans),
  };
}

/** `extraUs` is the venue's quoted time less ours; zero where they agree and another figure differs. */
export function suspectsOf(evidence: Evidence, extraUs: number): Suspect[] {
  const { uncounted, counted, runs } = causesOf(evidence);
  const causes: Causes =
    extraUs > 0 ? uncounted : extraUs < 0 ? counted : [...uncounted.slice(0, 1), ...counted];
  const suspects = causes
    .filter(([, spans]) => spans.length > 0)
    .map(([words, spans]) => suspectOf(words, spans, Math.abs(extraUs)));
  if (extraUs <= 0 && runs.length > 0 && !suspects.some(({ exact }) => exact))
    suspects.push(suspectOf('Quoted, by our record', runs, -extraUs));
  return suspects.sort((a, b) => Number(b.exact) - Number(a.exact));
}
