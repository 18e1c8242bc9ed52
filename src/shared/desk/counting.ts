// Whether a quote counts now, and in words why not.
import type { CapOutlook } from '../obligations/forecast/types';
import { overlapUs } from '../market/spans';
import { formatMinute, type EpochUs } from '../market/time';
import { formatMicros, MICROS, type Micros } from '../market/units';
import type { Obligation } from '../obligations/obligation';
import {
  sizeDifferencePct,
  standingOf,
  sizeFaultUnder,
  judgedQuote,
  momentAmong,
  onCountedVenue,
  type Standing,
} from '../obligations/standing';
import { bandEdges, formatSpread } from '../rulebook/spread-format';
import type { Desk } from './desk';
import { monitorOf, type Monitor } from './monitor';
import type { OwnQuote } from './state';
import type { FlaggedQuote } from '../market/quote';
import type { Judged } from '../obligations/forecast/forecast';
import { countsForRebate } from '../rulebook/rebate-schemes';
import { isSpare } from '../obligations/forecast/banking';

export type Reason =
  | 'counts'
  | 'noQuote'
  | 'oneSide'
  | 'notFlagged'
  | 'otherVenue'
  | 'tooSmall'
  | 'sizesDiffer'
  | 'tooWide'
  | 'halted'
  | 'linkDown'
  | 'exempt'
  | 'outsideWindow'
  | 'noObligation';

/** Worst first. `likely`, `doubtful` and `unlikely` rest on an estimated cap; `idle` is time that nothing is owed for. */
export const ANSWERS = ['no', 'unlikely', 'unknown', 'doubtful', 'likely', 'yes', 'idle'] as const;

export interface Counting {
  answer: (typeof ANSWERS)[number];
  reason: Reason;
  /** A few words, for a row of the sheet. */
  label: string;
  words: string;
}

export type SpreadAnswer = Exclude<Counting['answer'], 'idle'>;

export interface CountingNow {
  /** The worst under any scheme that needs the instrument. */
  overall: Counting;
  /** In the order of the forecast's outlooks. */
  schemes: Counting[];
}

/** The alerts ask for every instrument's reason each minute, and seldom for its words. */
type Judgement = Omit<Counting, 'words'> & { words: string | (() => string) };

function counting(
  answer: Counting['answer'],
  reason: Reason,
  label: string,
  words: Judgement['words'],
): Judgement {
  return { answer, reason, label, words };
}

function worded({ answer, reason, label, words }: Judgement): Counting {
  return { answer, reason, label, words: typeof words === 'string' ? words : words() };
}

/** Whether a spread passes, as far as the cap is known. */
export function spreadAnswer(spread: Micros, { basis, band, widest }: CapOutlook): SpreadAnswer {
  if (spread <= widest.certain) return 'yes';
  if (basis === 'final') return 'no';
  if (!band) return 'unknown';
  if (spread <= widest.low) return 'likely';
  return spread <= widest.high ? 'doubtful' : 'unlikely';
}

function judgeSpread({ listing, scheme }: Obligation, { spread }: Standing, cap: CapOutlook): Judgement {
  const { title, spreadUnit } = scheme;
  const shown = (value: number | null | undefined): string => formatSpread(value ?? 0, spreadUnit);
  const own = (): string => `${shown(spread / MICROS)} ${spreadUnit}`;
  // A market that judges edits pays a rebate, which its mean ratio earns.
  const forRebate =
    scheme.pass.by === 'meanRatio' &&
    listing.rulebook.sustainableEdits &&
    countsForRebate(listing.rulebook, scheme.id);
  const tooWide = forRebate ? 'Wide for rebate' : 'Too wide';
  const answer = spreadAnswer(spread, cap);
  if (answer === 'yes') {
    const limit = (): string =>
      cap.basis === 'final' ? `cap of ${shown(cap.value)}` : 'floor, whatever the other makers do';
    return counting('yes', 'counts', 'Counts', () => `${own()} is within the ${title} ${limit()}.`);
  }
  if (answer === 'no') {
    return counting(
      'no',
      'tooWide',
      tooWide,
      () => `${own()} does not pass the ${title} cap of ${shown(cap.value)}.`,
    );
  }
  const edges = cap.band;
  if (!edges) {
    const floor = (): string =>
      cap.basis === 'floor' ? `is over the floor of ${shown(cap.value)}` : 'has no floor to rely on';
    return counting(
      'unknown',
      'counts',
      'Cap unknown',
      () => `${own()} ${floor()}, and the ${title} cap has no estimate yet.`,
    );
  }
  const band = (): string => `the estimated ${title} cap of ${bandEdges(edges, spreadUnit).join(' to ')}`;
  if (answer === 'likely')
    return counting('likely', 'counts', 'Counts (est.)', () => `${own()} is under ${band()}.`);
  if (answer === 'doubtful')
    return counting('doubtful', 'counts', 'Near the cap', () => `${own()} is inside ${band()}.`);
  return counting('unlikely', 'tooWide', `${tooWide} (est.)`, () => `${own()} is over ${band()}.`);
}

function judgeSizes(obligation: Obligation, quote: Standing): Judgement | null {
  const { size, largerSize } = quote;
  const sizeFault = sizeFaultUnder(obligation, quote);
  if (sizeFault === 'tooSmall') {
    const [have, need] = [size, obligation.minSize].map((it) => formatMicros(it));
    return counting(
      'no',
      'tooSmall',
      `Too small: ${have} < ${need}`,
      `A side of ${have} is under the minimum size of ${need}.`,
    );
  }
  if (!sizeFault) return null;
  const pct = Math.ceil(sizeDifferencePct(obligation, size, largerSize));
  const words = `Sizes ${formatMicros(size)} and ${formatMicros(largerSize)} differ by ${pct}%; the ${obligation.scheme.title} allows ${obligation.sizeDifference?.pct}%.`;
  return counting('no', 'sizesDiffer', `Sizes differ ${pct}%`, words);
}

/** Whether the scheme counts the quotes on the venue that the desk is connected to. */
export function countsHere(desk: Desk, obligation: Obligation): boolean {
  return onCountedVenue(obligation, { venue: desk.state.venueName });
}

function judgeVenue(desk: Desk, obligation: Obligation): Judgement | null {
  if (countsHere(desk, obligation)) return null;
  const { title, venues } = obligation.scheme;
  return counting(
    'idle',
    'otherVenue',
    'Other venue',
    `Only quotes on ${venues?.join(', ')} count for the ${title}.`,
  );
}

function judgeQuote({ situation: { obligation }, caps }: Judged, quote: Standing): Judgement {
  return judgeSizes(obligation, quote) ?? judgeSpread(obligation, quote, caps.outlook);
}

function judgeIncomplete({ scheme }: Obligation, quote: FlaggedQuote): Judgement {
  if (quote.bid && quote.ask)
    return counting('no', 'notFlagged', 'Not flagged', 'The quote is not flagged as market making.');
  const missing = quote.bid ? 'ask' : 'bid';
  const remedy =
    scheme.twoWay === 'sameQuote'
      ? '; both sides must be in one quote'
      : ', and no flagged quote pairs with it';
  return counting('no', 'oneSide', `One side: no ${missing}`, `The quote has no ${missing}${remedy}.`);
}

const ENDINGS: Partial<Record<OwnQuote['cause'], string>> = {
  filled: 'was filled',
  pulled: 'was pulled',
  withdrawn: 'was withdrawn',
  suspended: 'was suspended',
  disconnected: 'was suspended by the venue when the link dropped',
};

function judgeAbsence(obligation: Obligation, quotes: OwnQuote[]): Judgement {
  if (quotes.some((quote) => quote.doubt)) {
    const words = "The venue's messages leave open how the quote stands. Send it again to settle that.";
    return counting('unknown', 'noQuote', 'Undetermined', words);
  }
  const live = quotes.find((quote) => quote.state === 'live');
  if (live) return judgeIncomplete(obligation, live);
  const last = quotes.find((quote) => quote.state === 'suspended') ?? quotes.at(-1);
  const ending = last && ENDINGS[last.cause];
  const words = ending
    ? `The quote ${ending} at ${formatMinute(last.sinceUs)}.`
    : 'The firm has no quote here.';
  return counting('no', 'noQuote', last?.state === 'suspended' ? 'Suspended' : 'No quote', words);
}

const NO_OBLIGATION = counting(
  'idle',
  'noObligation',
  'No obligation',
  'The instrument has no obligation today.',
);

const EXEMPT = counting('idle', 'exempt', 'Exempt', 'An accepted exemption covers this time.');

export function isExempt({ window, counted }: Obligation, nowUs: EpochUs): boolean {
  return window.fromUs <= nowUs && nowUs < window.toUs && !overlapUs(counted, nowUs, nowUs + 1);
}

/** What stops any quote from counting at this moment. */
function judgeMoment(desk: Desk, obligation: Obligation): Judgement | null {
  const { window, listing } = obligation;
  const { nowUs } = desk.state;
  if (nowUs >= window.toUs) {
    return counting(
      'idle',
      'outsideWindow',
      'Window closed',
      () => `The window closed at ${formatMinute(window.toUs)}.`,
    );
  }
  if (!desk.synchronised) {
    return counting(
      'unknown',
      'linkDown',
      'Link down',
      'The link is down; time counts only once the venue confirms it.',
    );
  }
  if (nowUs < window.fromUs) {
    const opens = formatMinute(window.fromUs);
    return counting('idle', 'outsideWindow', `From ${opens}`, `The window opens at ${opens}.`);
  }
  if (isExempt(obligation, nowUs)) return EXEMPT;
  const halted = overlapUs(desk.instrument(listing.isin).halts, nowUs, nowUs + 1) > 0;
  return halted && desk.liveQuotes(listing.isin).length === 0
    ? counting(
        'no',
        'halted',
        'Halted',
        'Trading is halted. The time is lost unless the venue accepts an exemption.',
      )
    : null;
}

/** Under the schemes that need the instrument, or under all where none does. */
function worstUnder<It extends Judgement>({ schemes }: Monitor, judgements: readonly It[]): It {
  const needed = judgements.filter((_, index) => !schemes[index]?.situation.madeBy);
  const rank = ({ answer }: Judgement): number => ANSWERS.indexOf(answer);
  return (needed.length > 0 ? needed : judgements).reduce((a, b) => (rank(b) <= rank(a) ? b : a));
}

function underEach(monitor: Monitor | null, judge: (scheme: Judged) => Judgement): CountingNow {
  if (!monitor) return { overall: worded(NO_OBLIGATION), schemes: [] };
  const schemes = monitor.schemes.map((scheme) => worded(judge(scheme)));
  const worst = worstUnder(monitor, schemes);
  // Of several bands that hold the spread, that of the scheme that binds is the one to name.
  const binding = worst.answer === 'doubtful' ? schemes[monitor.schemes.indexOf(monitor.binding)] : undefined;
  return { overall: binding?.answer === 'doubtful' ? binding : worst, schemes };
}

function judgeNow(desk: Desk, scheme: Judged): Judgement {
  const { obligation, moment } = scheme.situation;
  const quote = judgedQuote(obligation, moment);
  return (
    judgeMoment(desk, obligation) ??
    judgeVenue(desk, obligation) ??
    (quote
      ? judgeQuote(scheme, quote)
      : judgeAbsence(obligation, [...desk.instrument(obligation.listing.isin).quotes.values()]))
  );
}

export function countingNow(desk: Desk, isin: string): CountingNow {
  return underEach(monitorOf(desk, isin), (scheme) => judgeNow(desk, scheme));
}

/** How the quote counts under the schemes that still need the instrument today. */
export function countingWhereNeeded(desk: Desk, isin: string): Pick<Counting, 'answer' | 'reason'>[] {
  return (monitorOf(desk, isin)?.schemes ?? [])
    .filter(({ situation }) => !situation.madeBy && !isSpare(situation))
    .map((scheme) => judgeNow(desk, scheme));
}

/** The overall reason of `countingNow`, without the cost of its words. */
export function reasonNow(desk: Desk, isin: string): Reason {
  const monitor = monitorOf(desk, isin);
  if (!monitor) return NO_OBLIGATION.reason;
  return worstUnder(
    monitor,
    monitor.schemes.map((scheme) => judgeNow(desk, scheme)),
  ).reason;
}

/** The quote that a scheme would look at: `quote` by itself, or where it has one side, with the firm's others. */
export function standingIfSent(
  desk: Desk,
  obligation: Obligation,
  quote: FlaggedQuote,
  replacedId?: string,
): Standing | null {
  if (!quote.marketMaking || (quote.bid && quote.ask)) return standingOf(obligation, quote);
  const others = desk.liveQuotes(obligation.listing.isin).filter(({ quoteId }) => quoteId !== replacedId);
  const opposite = others.map((it) => (quote.bid ? { ...it, bid: null } : { ...it, ask: null }));
  return judgedQuote(obligation, momentAmong(obligation, [quote, ...opposite]));
}

/** How a quote would count within the window, once the venue has accepted it. */
export function countingIfSent(
  desk: Desk,
  isin: string,
  quote: FlaggedQuote,
  replacedId?: string,
): CountingNow {
  return underEach(monitorOf(desk, isin), (scheme) => {
    const { obligation, nowUs } = scheme.situation;
    const closed = nowUs >= obligation.window.toUs && judgeMoment(desk, obligation);
    const blocked = closed || (isExempt(obligation, nowUs) && EXEMPT) || judgeVenue(desk, obligation);
    if (blocked) return blocked;
    const standing = standingIfSent(desk, obligation, quote, replacedId);
    return standing ? judgeQuote(scheme, standing) : judgeIncomplete(obligation, quote);
  });
}
