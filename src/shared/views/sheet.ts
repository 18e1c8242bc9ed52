import type { GroupView, InstrumentView, MarketView, OutlookSummary, RowView } from '../desk/api';
import { groupBy } from '../base/collections';
import { countingNow, type Counting } from '../desk/counting';
import type { Desk } from '../desk/desk';
import { monitorOf, ratedScheme, type SchemeMonitor } from '../desk/monitor';
import { OUTLOOK_STATES, type Outlook, type OutlookState } from '../obligations/forecast/types';
import type { Instrument } from '../market/instrument';
import { MINUTE_US } from '../market/time';
import { formatMicros, MICROS } from '../market/units';
import { calendarOf, classIn, groupOfClass } from '../rulebook/classes';
import { rulebookIds } from '../rulebook/day-rules';
import { quotingSlice } from '../trading/quoting/slice';
import type { Steps } from '../base/steps';
import { quoteViews } from './quotes';
import { figuresOf } from '../obligations/evidence';
import { largestMinSize } from '../obligations/obligation';
import type { Attention } from '../desk/attention';
import { stepAllowingForPlan } from '../trading/quoting/event-step';
import { figure, forPrograms, scaleOf } from '../obligations/forecast/figure';
import { shownOdds, shownOutlook, shownRatio } from '../obligations/forecast/shown';
import type { SchemeDay } from '../obligations/results';
import { judgedQuote } from '../obligations/standing';

export function marketView(desk: Desk, replay: boolean): MarketView {
  const { mode, nowUs, phase, rules, venueReported } = desk.state;
  return {
    mode,
    replay,
    date: desk.date,
    nowUs,
    phase,
    stale: !desk.synchronised || desk.slice(quotingSlice).marketStalled,
    rulebook: rulebookIds(rules),
    venueReported,
  };
}

function instrumentView(desk: Desk, instrument: Instrument): InstrumentView {
  const { isin, description, currency, maturity } = instrument;
  const marketClass = classIn(desk.state.rules.rulebooks, instrument.class);
  const about = {
    isin,
    description,
    class: instrument.class,
    group: marketClass ? groupOfClass(marketClass) : '',
    currency,
    maturity,
  };
  const terms = desk.terms.get(isin);
  if (!terms) {
    const holiday = marketClass && !calendarOf(marketClass).isBusinessDay(desk.date);
    const inactive =
      maturity <= desk.date ? 'Matured' : holiday ? 'Market holiday' : 'Matures before settlement';
    return { ...about, settlement: null, inactive, terms: null };
  }
  const { listing, obligations } = terms;
  return {
    ...about,
    settlement: listing.settlement,
    inactive: null,
    terms: {
      quotedIn: listing.quotedIn,
      unit: listing.spreadUnit,
      ...listing.classRules.lots,
      minSize: obligations.length > 0 ? formatMicros(largestMinSize(obligations)) : null,
    },
  };
}

export function instrumentsView(desk: Desk): InstrumentView[] {
  const views = desk.state.rules.instruments.map((instrument) => instrumentView(desk, instrument));
  const groups = [...groupBy(views, (view) => view.group).values()];
  return groups.flatMap((group) => group.sort((a, b) => a.maturity.localeCompare(b.maturity)));
}

/** The time is cut to the minute that the sheet shows, so that a row is not sent again every second. */
function summaryOf(judged: SchemeMonitor): OutlookSummary {
  const { outlook } = judged;
  const { scheme, title, unit, state, partial, countedUs, requiredUs } = outlook;
  const { widest, ...cap } = outlook.cap;
  return {
    scheme,
    title,
    unit,
    state,
    partial,
    requiredUs,
    cap,
    shown: shownOutlook(judged, 'minutes'),
    ...forPrograms({ countedUs: countedUs - (countedUs % MINUTE_US) }),
  };
}

/** A rejection covers the row's next step, so after this long only the ticket keeps it. */
const REJECTION_SHOWN_US = 5 * MINUTE_US;

export function rowView(desk: Desk, isin: string): RowView | null {
  const listing = desk.terms.get(isin)?.listing;
  if (!listing) return null;
  const quotes = quoteViews(desk, listing).filter((quote) => quote.state !== 'removed');
  const monitor = monitorOf(desk, isin);
  const tightest = monitor?.binding.situation.moment.tightest;
  const { rejection } = desk.instrument(isin);
  const step = stepAllowingForPlan(desk, isin);
  return {
    quote: quotes[0] ?? null,
    otherQuotes: Math.max(0, quotes.length - 1),
    spread: tightest ? tightest.spread / MICROS : null,
    counting: countingNow(desk, isin).overall,
    rejection: rejection && desk.state.nowUs - rejection.atUs < REJECTION_SHOWN_US ? rejection : null,
    outlooks: monitor?.schemes.map(summaryOf) ?? [],
    binding: monitor && summaryOf(monitor.binding),
    nextStep: step?.words ?? '',
    mustAct: step?.mustAct ?? false,
    attention: step?.attention ?? 'quiet',
    odds: shownOdds(monitor?.forecast.chance ?? null),
  };
}

interface Rated {
  day: SchemeDay;
  outlook: Outlook;
}

interface GroupMember {
  group: string;
  answer: Counting['answer'];
  /** Under the middle of an estimated cap. */
  counts: boolean;
  inDoubt: boolean;
  rated: Rated | undefined;
  state: OutlookState;
  partial: boolean;
  isin: string;
  attention: Attention;
}

function groupRatio(members: readonly Rated[]): GroupView['ratio'] {
  const title = members[0]?.day.title;
  if (title === undefined) return null;
  const { close, least } = shownRatio(members.filter(({ day }) => day.title === title));
  const [final, forecast] = [close.basis === 'exact', scaleOf(close)];
  const certain = final ? forecast : least ? scaleOf(least) : 0;
  return { title, close, least, ...forPrograms({ certain, forecast, final }) };
}

function withinCapShown({ situation: { obligation, moment, madeBy }, outlook }: SchemeMonitor): boolean {
  return Boolean(madeBy) || (judgedQuote(obligation, moment)?.spread ?? 0) <= outlook.cap.widest.mid;
}

function groupCounting(members: readonly GroupMember[]): Pick<GroupView, 'counting'> {
  const answered = (...answers: Counting['answer'][]): number =>
    members.filter(({ answer }) => answers.includes(answer)).length;
  const basis =
    answered('likely', 'doubtful', 'unlikely') > 0
      ? 'estimate'
      : answered('unknown') > 0
        ? 'atLeast'
        : 'exact';
  return {
    counting: figure(basis, 'count', members.filter((row) => row.counts).length),
    ...forPrograms({
      countingNow: answered('yes', 'likely'),
      inDoubt: members.filter((row) => row.inDoubt).length,
    }),
  };
}

function memberOf(desk: Desk, isin: string): GroupMember | null {
  const monitor = monitorOf(desk, isin);
  if (!monitor) return null;
  const rated = ratedScheme(monitor);
  const { answer, reason } = countingNow(desk, isin).overall;
  return {
    group: monitor.binding.situation.obligation.listing.group,
    answer,
    counts:
      answer === 'yes' ||
      answer === 'likely' ||
      (answer === 'doubtful' && monitor.schemes.every(withinCapShown)),
    inDoubt: reason === 'counts' && (answer === 'doubtful' || answer === 'unknown'),
    rated: rated && { day: figuresOf(rated.evidence), outlook: rated.outlook },
    state: monitor.forecast.binding.state,
    partial: monitor.forecast.binding.partial ?? false,
    isin,
    attention: stepAllowingForPlan(desk, isin)?.attention ?? 'quiet',
  };
}

export function* groupsView(desk: Desk): Steps<GroupView[]> {
  const rows: GroupMember[] = [];
  for (const isin of desk.terms.keys()) {
    const member = memberOf(desk, isin);
    if (member) rows.push(member);
    yield;
  }
  return Array.from(
    groupBy(rows, (row) => row.group),
    ([group, members]) => ({
      group,
      obligated: members.length,
      ...groupCounting(members),
      ratio: groupRatio(members.flatMap((row) => row.rated ?? [])),
      states: Object.fromEntries(
        OUTLOOK_STATES.map((state) => [state, members.filter((row) => row.state === state).length]),
      ) as GroupView['states'],
      partDays: members.filter((row) => row.partial).length,
      toDo: members.filter((row) => row.attention !== 'quiet').map((row) => row.isin),
      urgent: members.filter((row) => row.attention === 'urgent').length,
    }),
  );
}
