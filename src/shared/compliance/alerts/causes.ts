// When an instrument calls for an alert, and how the alert is worded.
import { countingNow, countingWhereNeeded, isExempt, reasonNow, type Reason } from '../../desk/counting';
import type { Desk } from '../../desk/desk';
import { monitorOf, nextStepOf } from '../../desk/monitor';
import { formatMinute } from '../../market/time';
import type { AlertCause } from './events';
import { isSpoilable } from '../../obligations/obligation';
import { awaitedRefillUs, followedEvent } from '../../trading/quoting/event-step';
import { isFailing } from '../../obligations/forecast/next-step';

export interface Finding {
  isin: string;
  cause: AlertCause;
  words: string;
}

const HEADLINES: Record<AlertCause, string> = {
  noQuote: 'Quote gone',
  oneSide: 'One side only',
  notFlagged: 'Not flagged as market making',

  tooSmall: 'Size too small',
  sizesDiffer: 'Sizes differ',
  tooWide: 'Too wide',
  halted: 'Halted',
  linkDown: 'Link down, time unconfirmed',
  latestStart: 'Latest start is near',
};

/** These are news only where there was a quote to lose. */
const ABSENCES: readonly Reason[] = ['noQuote', 'halted', 'linkDown'];
/** What a fill leaves of an automatic quote. An undersized side is not among them: it could spoil the day. */
const UNTIL_REFILL: readonly Reason[] = ['noQuote', 'oneSide', 'sizesDiffer'];
const NO_QUOTE_STANDING: readonly Reason[] = ['noQuote', 'halted', 'outsideWindow', 'noObligation', 'exempt'];

function isCause(reason: Reason): reason is Reason & AlertCause {
  return reason in HEADLINES;
}

export function titleOf(desk: Desk, cause: AlertCause, isins: readonly string[]): string {
  const [only = ''] = isins;
  const name = desk.describe(only);
  return `${HEADLINES[cause]}: ${isins.length === 1 ? name : `${isins.length} instruments`}`;
}

/** With the day made, or as likely as the firm asks, leaving the market costs nothing; an undersized quote could still spoil it. */
function matters(desk: Desk, isin: string, cause: AlertCause): boolean {
  const monitor = monitorOf(desk, isin);
  if (cause === 'tooSmall' && desk.obligations(isin).some(({ scheme }) => isSpoilable(scheme))) return true;
  if (!monitor?.schemes.some(({ advice }) => advice)) return false;
  // With the link down the quote stands as it was last seen, so the next step asks for nothing.
  if (cause === 'linkDown') return true;
  return (
    monitor.schemes.some(isFailing) &&
    nextStepOf(monitor).mustAct &&
    countingWhereNeeded(desk, isin).some(({ reason }) => reason === cause)
  );
}

/** `before` is the reason at the last look; undefined at the first. */
export function ceasedToCount(
  desk: Desk,
  isin: string,
  before: Reason | undefined,
): { now: Reason; finding: Finding | null } {
  const now = reasonNow(desk, isin);
  if (!isCause(now) || now === before) return { now, finding: null };
  const hadQuote = before !== undefined && !NO_QUOTE_STANDING.includes(before);
  // An outage must not make an instrument that had no quote look as if it lost one.
  if (now === 'linkDown' && !hadQuote) return { now: 'noQuote', finding: null };
  // Remembered as counting, so that the alert comes if the quote is not back when the event ends.
  if ((now === 'tooWide' || (now === 'noQuote' && hadQuote)) && followedEvent(desk, isin))
    return { now: 'counts', finding: null };
  if (UNTIL_REFILL.includes(now) && awaitedRefillUs(desk, isin) !== null)
    return { now: 'counts', finding: null };
  const harmful = matters(desk, isin, now);
  // Remembered as counting, so that the alert still comes if the width starts to cost the day.
  if (now === 'tooWide' && !harmful) return { now: 'counts', finding: null };
  const news = harmful && (hadQuote || !ABSENCES.includes(now));
  return { now, finding: news ? { isin, cause: now, words: countingNow(desk, isin).overall.words } : null };
}

export function latestStartNear(desk: Desk, isin: string, leadUs: number): Finding | null {
  const monitor = monitorOf(desk, isin);
  if (!monitor || desk.obligations(isin).some((it) => isExempt(it, desk.state.nowUs))) return null;
  // No step's deadline is earlier than the advice's, and only a failing scheme sets one.
  const near = monitor.schemes.some(
    ({ advice }) => advice && advice.latestStartUs - desk.state.nowUs <= leadUs,
  );
  if (!near || !monitor.schemes.some(isFailing)) return null;
  // Without prices, which would be stale before the alert is read.
  const step = nextStepOf(monitor);
  if (!step.latestStartUs || step.latestStartUs - desk.state.nowUs > leadUs) return null;
  const words = step.words.startsWith('Start')
    ? step.words
    : `${step.words} by ${formatMinute(step.latestStartUs)}`;
  return { isin, cause: 'latestStart', words: `${words}.` };
}

export function stillHolds(desk: Desk, isin: string, cause: AlertCause): boolean {
  if (cause === 'latestStart') return latestStartNear(desk, isin, Infinity) !== null;
  return reasonNow(desk, isin) === cause && matters(desk, isin, cause);
}
