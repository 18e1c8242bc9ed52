// Whether a quote counts now, and in words why not.
import type { CapOutlook, Forecast } from '../obligations/forecast/types';
import { overlapUs } from '../market/spans';
import { formatMinute } from '../market/time';
import { formatMicros, MICROS, type Micros } from '../market/units';
import type { ObligationName } from '../obligations/caps';
import type { Obligation } from '../obligations/obligation';
import { sizeDifferencePct, standingOf, type Standing } from '../obligations/standing';
import { bandEdges, formatSpread } from '../rulebook/spread-format';
import type { Desk } from './desk';
import { monitorOf } from './monitor';
import type { OwnQuote } from './state';
import type { FlaggedQuote } from '../market/quote';

export type Reason =
  | 'counts'
  | 'noQuote'
  | 'oneSide'
  | 'notFlagged'
  | 'tooSmall'
  | 'sizesDiffer'
  | 'tooWide'
  | 'halted'
  | 'linkDown'
  | 'exempt'
  | 'outsideWindow'
  | 'noObligation';

/** Worst first. `likely`, `doubtful` and `unlikely` rest on an estimated cap; `idle` is time that nothing is owed for. */
const ANSWERS = ['no', 'unlikely', 'unknown', 'doubtful', 'likely', 'yes', 'idle'] as const;

export interface Counting {
  answer: (typeof ANSWERS)[number];
  reason: Reason;
  /** A few words, for a row of the sheet. */
  label: string;
  words: string;
}

export type SpreadAnswer = Exclude<Counting['answer'], 'idle'>;

/** `overall` is the worse of the two. */
export type CountingNow = Record<ObligationName | 'overall', Counting>;

function counting(answer: Counting['answer'], reason: Reason, label: string, words: string): Counting {
  return { answer, reason, label, words };
}

function forBoth(overall: Counting): CountingNow {
  return { overall, commitments: overall, strategy: overall };
}

/** Whether a spread passes, as far as the cap is known. */
export function spreadAnswer(spread: Micros, { basis, band, widest }: CapOutlook): SpreadAnswer {
  if (spread <= widest.certain) return 'yes';
  if (basis === 'final') return 'no';
  if (!band) return 'unknown';
  if (spread <= widest.low) return 'likely';
  return spread <= widest.high ? 'doubtful' : 'unlikely';
}

function judgeSpread(
  { listing }: Obligation,
  { spread }: Standing,
  cap: CapOutlook,
  name: ObligationName,
): Counting {
  const shown = (value: number | null | undefined): string => formatSpread(value ?? 0, listing.spreadUnit);
  const own = `${shown(spread / MICROS)} ${listing.spreadUnit}`;
  const title = name === 'strategy' ? 'Strategy' : 'Commitments';
  // The Strategy cap is the wider one, so a quote beyond it is too wide for both.
  const tooWide = name === 'strategy' ? 'Too wide' : 'Wide for rebate';
  const answer = spreadAnswer(spread, cap);
  if (answer === 'yes') {
    const limit =
      cap.basis === 'final' ? `cap of ${shown(cap.value)}` : 'floor, whatever the other makers do';
    return counting('yes', 'counts', 'Counts', `${own} is within the ${title} ${limit}.`);
  }
  if (answer === 'no') {
    return counting(
      'no',
      'tooWide',
      tooWide,
      `${own} does not pass the ${title} cap of ${shown(cap.value)}.`,
    );
  }
  if (!cap.band) {
    const floor =
      cap.basis === 'floor' ? `is over the floor of ${shown(cap.value)}` : 'has no floor to rely on';
    return counting(
      'unknown',
      'counts',
      'Cap unknown',
      `${own} ${floor}, and the ${title} cap has no estimate yet.`,
    );
  }
  const band = `the estimated ${title} cap of ${bandEdges(cap.band, listing.spreadUnit).join(' to ')}`;
  if (answer === 'likely') return counting('likely', 'counts', 'Counts (est.)', `${own} is under ${band}.`);
  if (answer === 'doubtful')
    return counting('doubtful', 'counts', 'Near the cap', `${own} is inside ${band}.`);
  return counting('unlikely', 'tooWide', `${tooWide} (est.)`, `${own} is over ${band}.`);
}

function judgeSizes(obligation: Obligation, { size, largerSize, sizeFault }: Standing): Counting | null {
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
  const words = `Sizes ${formatMicros(size)} and ${formatMicros(largerSize)} differ by ${pct}%; the Strategy allows ${obligation.sizeDifference.pct}%.`;
  return counting('no', 'sizesDiffer', `Sizes differ ${pct}%`, words);
}

function judgeStanding(
  obligation: Obligation,
  forecast: Forecast,
  tightest: Standing,
  adequate: Standing,
): CountingNow {
  const strategy =
    judgeSizes(obligation, adequate) ?? judgeSpread(obligation, adequate, forecast.strategy.cap, 'strategy');
  const commitments =
    (tightest.sizeFault === 'tooSmall' ? judgeSizes(obligation, tightest) : null) ??
    judgeSpread(obligation, tightest, forecast.commitments.cap, 'commitments');
  const strategyIsWorse = ANSWERS.indexOf(strategy.answer) <= ANSWERS.indexOf(commitments.answer);
  return { strategy, commitments, overall: strategyIsWorse ? strategy : commitments };
}

function judgeIncomplete(quote: FlaggedQuote): Counting {
  if (quote.bid && quote.ask)
    return counting('no', 'notFlagged', 'Not flagged', 'The quote is not flagged as market making.');
  const missing = quote.bid ? 'ask' : 'bid';
  return counting(
    'no',
    'oneSide',
    `One side: no ${missing}`,
    `The quote has no ${missing}; both sides must be in one quote.`,
  );
}

const ENDINGS: Partial<Record<OwnQuote['cause'], string>> = {
  filled: 'was filled',
  pulled: 'was pulled',
  withdrawn: 'was withdrawn',
  suspended: 'was suspended',
  disconnected: 'was suspended by the venue when the link dropped',
};

function judgeAbsence(quotes: OwnQuote[]): Counting {
  const live = quotes.find((quote) => quote.state === 'live');
  if (live) return judgeIncomplete(live);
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

/** What stops any quote from counting at this moment. */
function judgeMoment(desk: Desk, { window, counted, listing }: Obligation): Counting | null {
  const { nowUs } = desk.state;
  if (nowUs >= window.toUs) {
    return counting(
      'idle',
      'outsideWindow',
      'Window closed',
      `The window closed at ${formatMinute(window.toUs)}.`,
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
    return counting('idle', 'outsideWindow', `Counts from ${opens}`, `The window opens at ${opens}.`);
  }
  if (!overlapUs(counted, nowUs, nowUs + 1))
    return counting('idle', 'exempt', 'Exempt', 'An accepted exemption covers this time.');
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

export function countingNow(desk: Desk, isin: string): CountingNow {
  const monitor = monitorOf(desk, isin);
  if (!monitor) return forBoth(NO_OBLIGATION);
  const { obligation, moment } = monitor.situation;
  const blocked = judgeMoment(desk, obligation);
  if (blocked) return forBoth(blocked);
  if (!moment.tightest) return forBoth(judgeAbsence([...desk.instrument(isin).quotes.values()]));
  return judgeStanding(obligation, monitor.forecast, moment.tightest, moment.adequate ?? moment.tightest);
}

/** How a quote would count by itself, within the window, once the venue has accepted it. */
export function countingIfSent(desk: Desk, isin: string, quote: FlaggedQuote): CountingNow {
  const monitor = monitorOf(desk, isin);
  if (!monitor) return forBoth(NO_OBLIGATION);
  const { obligation, nowUs } = monitor.situation;
  const closed = nowUs >= obligation.window.toUs && judgeMoment(desk, obligation);
  if (closed) return forBoth(closed);
  const standing = standingOf(obligation, quote);
  return standing
    ? judgeStanding(obligation, monitor.forecast, standing, standing)
    : forBoth(judgeIncomplete(quote));
}
