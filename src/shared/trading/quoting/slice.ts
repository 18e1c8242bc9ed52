// Automatic quoting as the journal tells it. Suspensions are folded from their causes, so none can be missed.
import type { Desk } from '../../desk/desk';
import type { DeskEvent, EventOf } from '../../desk/events';
import type { Slice } from '../../desk/slice';
import type { BookSide } from '../../market/quote';
import { SECOND_US, type EpochUs } from '../../market/time';
import type { Micros } from '../../market/units';
import type { Mandate, Status, Suspension } from './events';
import { eventAt, type ScheduledEvent } from './schedule';
import { bookSideOf } from '../../protocol/fields';
import { LOGGED_OUT } from '../../protocol/venue-wire';

const HISTORY_KEPT = 50;

export interface Run extends Mandate {
  suspension: { cause: Suspension; detail?: string } | null;
  /** Of a typed level. */
  expiresUs: EpochUs;
  status: Status | null;
  filledUs: Record<BookSide, EpochUs>;
  /** The venue's last report of the quote carried this algorithm's code. */
  holdsQuote: boolean;
  /** The algorithm's unanswered requests. */
  asked: string[];
  /** The request by which a person took the quote over. */
  takenOverBy: string | null;
  /** Rejections since the venue last accepted a request. */
  failures: { count: number; atUs: EpochUs; reason: string } | null;
  history: { atUs: EpochUs; words: string }[];
}

export interface FirmPrice {
  mid: Micros;
  sides?: Record<BookSide, Micros>;
  source: 'pasted' | 'feed';
  atUs: EpochUs;
  expiresUs: EpochUs;
}

export interface QuotingState {
  carried: boolean;
  /** Pulls that were recorded while the previous day's runs were still on their way. */
  earlyPulls: EventOf<'pull'>[];
  runs: Map<string, Run>;
  firmPrices: Map<string, FirmPrice>;
  elsewhere: Map<string, { nominal: Micros; atUs: EpochUs; stale: boolean }>;
  /** Today's. It is replaced when it changes. */
  schedule: readonly ScheduledEvent[];
  /** The request ids of this terminal's pulls. */
  ownPulls: Set<string>;
  /** When any book last changed. */
  lastBookUs: EpochUs | null;
  marketStalled: boolean;
}

export const SUSPENSION_WORDS: Record<Suspension, string> = {
  person: 'Suspended by a trader',
  manual: 'Taken over by hand',
  pull: 'Suspended by a pull',
  link: 'Suspended when the link was lost',
  restart: 'Suspended by a restart',
  rejected: 'Suspended because its quote was refused',
};

/** Until then a filled side shows no more than what is left of it. */
export function refillUsOf({ filledUs, plan }: Run, side: BookSide): EpochUs {
  return filledUs[side] + plan.refillSeconds * SECOND_US;
}

function note(run: Run, atUs: EpochUs, words: string): void {
  run.history = [...run.history.slice(1 - HISTORY_KEPT), { atUs, words }];
}

function suspend(run: Run | undefined, atUs: EpochUs, cause: Suspension, detail?: string): void {
  if (!run || run.suspension) return;
  run.suspension = { cause, detail };
  run.status = null;
  run.failures = null;
  note(run, atUs, SUSPENSION_WORDS[cause]);
}

function newRun({ isin, quoteId, plan, trader, algorithm }: Mandate): Run {
  return {
    isin,
    quoteId,
    plan,
    trader,
    algorithm,
    suspension: null,
    expiresUs: 0,
    status: null,
    filledUs: { bid: 0, ask: 0 },
    holdsQuote: false,
    asked: [],
    takenOverBy: null,
    failures: null,
    history: [],
  };
}

function setRun({ runs }: QuotingState, event: EventOf<'automaticSet'>): void {
  const { isin, quoteId, plan, trader, algorithm } = event;
  const before = runs.get(isin) ?? newRun(event);
  const run = { ...before, quoteId, plan, trader, algorithm, expiresUs: event.expiresUs ?? before.expiresUs };
  note(run, event.venueUs, `${runs.has(isin) ? 'Changed' : 'Started'} by ${trader}`);
  runs.set(isin, run);
}

function followCommand(
  run: Run | undefined,
  event: EventOf<'enterQuote' | 'suspendQuote' | 'resumeQuote' | 'withdrawQuote'>,
): void {
  if (run?.quoteId !== event.quoteId) return;
  if (event.algorithm === run.algorithm) return void run.asked.push(event.requestId);
  if (!run.suspension) run.takenOverBy = event.requestId;
  suspend(run, event.venueUs, 'manual');
}

function followQuote(run: Run | undefined, event: EventOf<'quote'>): void {
  if (run?.quoteId !== event.quoteId) return;
  const { requestId, cause, venueUs } = event;
  const ours = event.algorithm === run.algorithm;
  if (requestId && run.asked.includes(requestId)) {
    run.asked = run.asked.filter((id) => id !== requestId);
    run.failures = null;
  } else if (run.holdsQuote) {
    // Another workstation of the firm has stepped in, and must not be fought.
    if (cause === 'pulled') suspend(run, venueUs, 'pull');
    else if (cause === 'disconnected') suspend(run, venueUs, 'link');
    else if (!ours || (requestId && cause === 'withdrawn')) suspend(run, venueUs, 'manual');
  }
  run.holdsQuote = ours && event.state !== 'removed';
}

function followFailure({ runs }: QuotingState, event: EventOf<'rejected' | 'abandoned'>): void {
  const { requestId } = event;
  const run = [...runs.values()].find((it) => it.asked.includes(requestId) || it.takenOverBy === requestId);
  if (!run) return;
  if (run.takenOverBy === requestId) {
    // The algorithm's last quote still rests, and nobody is minding it.
    if (run.suspension?.cause !== 'manual') return;
    run.suspension = null;
    return suspend(run, event.venueUs, 'person', 'the manual edit did not go through');
  }
  run.asked = run.asked.filter((id) => id !== event.requestId);
  if (event.kind === 'rejected')
    run.failures = { count: (run.failures?.count ?? 0) + 1, atUs: event.venueUs, reason: event.reason };
}

function followPull({ runs }: QuotingState, { isins, ofTrader, venueUs }: EventOf<'pull'>): void {
  for (const run of runs.values()) {
    if ((!isins || isins.includes(run.isin)) && (!ofTrader || ofTrader === run.trader))
      suspend(run, venueUs, 'pull');
  }
}

/**
 * Another workstation's pull shows in the quotes that it removes, and a paused run has none. The venue does not say
 * what the pull covered, so every paused run waits for a person.
 */
function followOthersPull(state: QuotingState, { requestId, venueUs }: EventOf<'pulled'>, desk: Desk): void {
  if (state.ownPulls.has(requestId)) return;
  for (const run of state.runs.values()) {
    const listing = desk.terms.get(run.isin)?.listing;
    if (listing && eventAt(state.schedule, listing, venueUs).event?.widenPct === null)
      suspend(run, venueUs, 'pull', 'another workstation pulled during the pause');
  }
}

function expirePositions({ elsewhere }: QuotingState, isins: Iterable<string>): void {
  for (const isin of isins) {
    const held = elsewhere.get(isin);
    if (held) elsewhere.set(isin, { ...held, stale: true });
  }
}

function takePrices({ firmPrices }: QuotingState, event: EventOf<'pricesPasted' | 'feedPrices'>): void {
  const pasted = event.kind === 'pricesPasted';
  const [source, expiresUs] = pasted ? (['pasted', event.expiresUs] as const) : (['feed', Infinity] as const);
  for (const [isin, mid, sides] of event.mids)
    firmPrices.set(isin, { mid, sides, source, atUs: event.venueUs, expiresUs });
}

function expireFeed({ firmPrices }: QuotingState, isins: Iterable<string>): void {
  for (const isin of isins) {
    const price = firmPrices.get(isin);
    if (price?.source === 'feed') firmPrices.set(isin, { ...price, expiresUs: 0 });
  }
}

function carry(state: QuotingState, { runs, venueUs }: EventOf<'automaticCarried'>): void {
  state.carried = true;
  for (const carried of runs.filter(({ isin }) => !state.runs.has(isin))) {
    const run = newRun(carried);
    note(run, venueUs, 'Carried over from the previous day');
    if (carried.suspension) suspend(run, venueUs, carried.suspension);
    state.runs.set(run.isin, run);
  }
  for (const pull of state.earlyPulls.splice(0)) followPull(state, pull);
}

function applyToRun(run: Run, event: DeskEvent): void {
  if (event.kind === 'fill' && event.quoteId === run.quoteId) {
    run.filledUs[bookSideOf(event.side)] = event.venueUs;
  } else if (event.kind === 'automaticSuspended') {
    suspend(run, event.venueUs, event.cause, event.detail);
  } else if (event.kind === 'automaticResumed') {
    run.suspension = run.failures = null;
    run.holdsQuote = false;
    run.trader = event.trader;
    note(run, event.venueUs, `Resumed by ${event.trader}`);
  } else if (event.kind === 'automaticDecided') {
    run.status = event.status;
    note(run, event.venueUs, event.status.words);
  }
}

function apply(state: QuotingState, event: DeskEvent, desk: Desk): void {
  const { runs } = state;
  const run = 'isin' in event && event.isin ? runs.get(event.isin) : undefined;
  if (run) applyToRun(run, event);
  switch (event.kind) {
    case 'automaticSet':
      return setRun(state, event);
    case 'automaticStopped':
      return void runs.delete(event.isin);
    case 'automaticCarried':
      return carry(state, event);
    case 'enterQuote':
    case 'suspendQuote':
    case 'resumeQuote':
    case 'withdrawQuote':
      return followCommand(run, event);
    case 'quote':
      return followQuote(run, event);
    case 'rejected':
    case 'abandoned':
      return followFailure(state, event);
    case 'pull':
      if (!state.carried) state.earlyPulls.push(event);
      state.ownPulls.add(event.requestId);
      return followPull(state, event);
    case 'pulled':
      return followOthersPull(state, event, desk);
    case 'link':
      if (event.state === 'down')
        runs.forEach((it) => suspend(it, event.venueUs, event.reason === LOGGED_OUT ? 'restart' : 'link'));
      return;
    case 'started':
      runs.forEach((it) => suspend(it, event.venueUs, 'restart'));
      expirePositions(state, state.elsewhere.keys());
      return expireFeed(state, state.firmPrices.keys());
    case 'phase':
    case 'snapshot':
      // The wait for a book starts again when trading does.
      if (state.lastBookUs !== null) state.lastBookUs = desk.state.nowUs;
      return;
    case 'pricesPasted':
      return takePrices(state, event);
    case 'feedPositions':
      for (const [isin, nominal] of event.nominals)
        state.elsewhere.set(isin, { nominal, atUs: event.venueUs, stale: false });
      return;
    case 'feedPositionsStale':
      return expirePositions(state, event.isins);
    case 'eventScheduled': {
      const { id, title, scope, fromUs, toUs, widenPct } = event;
      return void (state.schedule = [...state.schedule, { id, title, scope, fromUs, toUs, widenPct }]);
    }
    case 'eventCancelled':
      return void (state.schedule = state.schedule.filter(({ id }) => id !== event.id));
    case 'feedStale':
      return expireFeed(state, event.isins);
    case 'marketStalled':
      state.marketStalled = event.stalled;
  }
}

export const quotingSlice: Slice<QuotingState> = {
  name: 'quoting',
  initial: () => ({
    carried: false,
    earlyPulls: [],
    runs: new Map(),
    firmPrices: new Map(),
    elsewhere: new Map(),
    schedule: [],
    ownPulls: new Set(),
    lastBookUs: null,
    marketStalled: false,
  }),
  apply,
  applyBulk(state, event) {
    if (event.kind === 'book') state.lastBookUs = Math.max(state.lastBookUs ?? 0, event.venueUs);
    if (event.kind === 'feedPrices') takePrices(state, event);
  },
};
