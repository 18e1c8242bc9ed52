// What one more hour, or one tick tighter, is worth today. Every figure here is an estimate.
// A rebate is won or lost whole, so no hour has a price of its own. It is spread evenly over the quarter's days and the
// group's schemes, and over its bonds by their weights; a change is worth the part of the day's ratio that it adds.
import { groupBy, sum } from '../../base/collections';
import type { Steps } from '../../base/steps';
import type { Desk } from '../../desk/desk';
import { monitorOf, type SchemeMonitor } from '../../desk/monitor';
import { datesBetween, quarterOf } from '../../market/dates';
import { HOUR_US } from '../../market/time';
import { exact, MICROS, PAR, type Micros } from '../../market/units';
import { capAt, widestAdmitted, type Cap } from '../../obligations/caps';
import { compliantUs } from '../../obligations/day';
import { targetUs } from '../../obligations/forecast/banking';
import { BestHoursProjection, NO_STINT, type Stint } from '../../obligations/forecast/best-hours-projection';
import { capQuantile } from '../../obligations/forecast/cap-distribution';
import { capViewOf } from '../../obligations/forecast/cap-view';
import { spreadGridOf } from '../../obligations/forecast/prices';
import { timeLeftUs } from '../../obligations/forecast/time-left';
import type { Situation } from '../../obligations/forecast/types';
import { banksHours, type Obligation } from '../../obligations/obligation';
import type { Listing } from '../../rulebook/listing';
import {
  gainOf,
  groupKey,
  groupOfListing,
  wholeCents,
  type Cents,
  type GroupInCurrency,
} from '../../trading/costs/mark-outs';
import type { HorizonMinutes } from '../../trading/costs/slice';
import { markOut, netOf, NO_TOTALS, plus } from '../../trading/costs/totals';
import { markOf } from '../../trading/positions/position';
import { stakeOf, type QuarterCosts } from './statement';

/** With fewer marked fills in the quarter, a group's average says nothing. */
export const FEWEST_FILLS = 5;
const CAP_POINTS = 20;

export interface Worth {
  /** The part of the bond's own day that it should add, as a mean over its schemes. */
  dayShare: number;
  /** Null where the group has no terms. */
  rebate: Cents | null;
  /** Null with too few fills. */
  trading: Cents | null;
  /** Null unless both are known. */
  net: Cents | null;
}

export interface BondWorth extends GroupInCurrency {
  isin: string;
  description: string;
  /** Without a two-way quote, the hour is at the advised one. */
  quoting: boolean;
  /** The next hour, or what is left of it, against stopping now. */
  hour: Worth;
  /** For the rest of the day, against unchanged quoting. Null where there is no quote, or it is one tick wide. */
  tick: Worth | null;
  /** Why today adds nothing to the rebate. `secured`: the bond's own part of it is made. */
  settled: 'met' | 'lost' | 'secured' | null;
  /** The marked fills that `trading` rests on. */
  fills: number;
}

/** Equally likely. Where the cap has no estimate, only what is certain of it. */
function likelyCaps(situation: Situation): Cap[] {
  const { certain } = capViewOf(situation);
  const { estimate } = situation;
  if (!estimate || certain.basis === 'final') return [certain];
  const floor = widestAdmitted(certain);
  return Array.from({ length: CAP_POINTS }, (_, index) => {
    const cap = Math.round(capQuantile(estimate, (index + 0.5) / CAP_POINTS) * MICROS);
    return capAt('estimate', exact(Math.max(floor, cap)));
  });
}

/** The day's expected ratio after one more stint. Hours that the period still owes can take it above 1. */
function expectedRatio({ situation, outlook: { requiredUs } }: SchemeMonitor): (stint: Stint) => number {
  const { obligation, tally } = situation;
  const caps = likelyCaps(situation);
  if (obligation.scheme.method === 'bestHours') {
    const projection = new BestHoursProjection(obligation, tally);
    return (stint) => sum(caps, (cap) => projection.ratio(stint, cap)) / caps.length;
  }
  const wantedUs = banksHours(obligation.scheme)
    ? targetUs({ situation, caps: capViewOf(situation), requiredUs })
    : requiredUs;
  const had = caps.map(widestAdmitted).map((widest) => ({ widest, hadUs: compliantUs(tally, widest) }));
  return ({ spread, forUs }) =>
    sum(had, ({ widest, hadUs }) => Math.min(wantedUs, hadUs + (spread <= widest ? forUs : 0))) /
    (requiredUs * had.length);
}

function tickOf({ obligation }: Situation, mid: Micros | undefined): Micros {
  return spreadGridOf(obligation, mid).tightest;
}

/** What each change adds to one scheme's ratio today. */
function gainsUnder(scheme: SchemeMonitor, mid: Micros | undefined): { hour: number; tick: number } {
  const { situation, outlook } = scheme;
  const { obligation, moment, madeBy } = situation;
  // Such a scheme pays for whole days alone, and needs no more instruments than it asks for.
  if (obligation.scheme.pass.by === 'everyDay' && (madeBy || outlook.state === 'lost'))
    return { hour: 0, tick: 0 };
  const expected = expectedRatio(scheme);
  const leftUs = timeLeftUs(situation);
  const standing = obligation.scheme.method === 'bestHours' ? moment.tightest : moment.adequate;
  const { widestSpread = null, smallestSize = 0 } = moment.tightest ? {} : (outlook.advice ?? {});
  const quote = standing ?? (widestSpread === null ? null : { spread: widestSpread, size: smallestSize });
  if (!quote) return { hour: 0, tick: 0 };
  const { spread, size } = quote;
  const tighter = { spread: spread - tickOf(situation, mid), size, forUs: leftUs };
  return {
    hour: expected({ spread, size, forUs: Math.min(HOUR_US, leftUs) }) - expected(NO_STINT),
    tick: standing ? expected(tighter) - expected({ spread, size, forUs: leftUs }) : 0,
  };
}

interface Rates {
  /** The rebate that one whole day of the group stands for. */
  rebateADay: Cents | null;
  settled: BondWorth['settled'];
  fills: number;
  /** For an hour of quoting one bond, as the group's quarter has gone so far. */
  anHour: { net: Cents; volume: Micros } | null;
}

function ratesOf(quarter: QuarterCosts, listing: Listing, minutes: HorizonMinutes): Rates {
  const group = groupOfListing(listing);
  const days = quarter.days.filter((day) => groupKey(day) === groupKey(group));
  const totals = days.map(({ obligated }) => obligated).reduce(plus, NO_TOTALS);
  // Before any fee is entered, trading can only be shown without fees.
  const marked = (totals.fees.fills > 0 ? netOf : markOut)(totals, minutes);
  const hours = sum(days, ({ quotedUs }) => quotedUs) / HOUR_US;
  const stake = stakeOf(quarter, group);
  const settled = stake?.state === 'met' || stake?.state === 'lost' ? stake.state : null;
  const { first, last } = quarterOf(quarter.date);
  const workingDays = datesBetween(first, last).filter((date) => listing.calendar.isBusinessDay(date)).length;
  const net = (marked.cents / marked.volume) * totals.volume;
  return {
    rebateADay: stake && (settled ? 0 : stake.fixed / workingDays + stake.share / Math.max(1, days.length)),
    settled,
    fills: marked.fills,
    anHour:
      marked.fills >= FEWEST_FILLS && hours > 0 ? { net: net / hours, volume: totals.volume / hours } : null,
  };
}

function weightOf({ scheme, weight }: Obligation): number {
  return scheme.pass.by === 'meanRatio' ? weight : 1;
}

function worthOf(dayShare: number, rebate: Cents | null, trading: Cents | null): Worth {
  const [kept, traded] = [rebate && wholeCents(rebate), trading && wholeCents(trading)];
  return {
    dayShare,
    rebate: kept,
    trading: traded,
    net: kept === null || traded === null ? null : kept + traded,
  };
}

/** `shareOf` gives the part of the group's day that an obligation stands for. */
function bondWorth(
  desk: Desk,
  listing: Listing,
  { rebateADay, anHour, settled, fills }: Rates,
  shareOf: (obligation: Obligation) => number,
): BondWorth | null {
  const { isin } = listing;
  const schemes = monitorOf(desk, isin)?.schemes ?? [];
  const leftUs = Math.max(0, ...schemes.map(({ situation }) => timeLeftUs(situation)));
  if (leftUs === 0) return null;
  const mid = markOf(desk, isin)?.quoted;
  const gains = schemes.map((it) => ({ ...gainsUnder(it, mid), share: shareOf(it.situation.obligation) }));
  const worth = (change: 'hour' | 'tick', trading: Cents | null): Worth =>
    worthOf(
      sum(gains, (it) => it[change]) / gains.length,
      rebateADay && rebateADay * sum(gains, (it) => it[change] * it.share),
      trading,
    );
  const quoted = schemes.find(({ situation }) => situation.moment.tightest)?.situation;
  // A tick in basis points is rounded, so two of them may measure a little less than twice one.
  const canTighten = quoted?.moment.tightest && quoted.moment.tightest.spread > 1.5 * tickOf(quoted, mid);
  // Half a tick on each side, on the usual volume. That a tighter quote is hit more often is left out.
  const from = mid ?? (listing.quotedIn === 'price' ? PAR : 0);
  const givenAway =
    anHour &&
    Math.abs(gainOf(listing, (anHour.volume * leftUs) / HOUR_US, from, from + listing.lots.priceStep)) / 2;
  return {
    isin,
    description: listing.instrument.description,
    ...groupOfListing(listing),
    quoting: quoted !== undefined,
    hour: worth('hour', anHour && anHour.net * Math.min(1, leftUs / HOUR_US)),
    tick: canTighten ? worth('tick', givenAway && -givenAway) : null,
    settled: settled ?? (gains.every(({ share }) => share === 0) ? 'secured' : null),
    fills,
  };
}

/** `isSecured` tells the obligations whose period is already made, so that today adds nothing to them. */
export function* worthOfToday(
  desk: Desk,
  quarter: QuarterCosts,
  minutes: HorizonMinutes,
  isSecured: (obligation: Obligation) => boolean,
): Steps<BondWorth[]> {
  const rows: BondWorth[] = [];
  const obligated = [...desk.terms.values()].filter(({ obligations }) => obligations.length > 0);
  for (const members of groupBy(obligated, ({ listing }) => groupKey(groupOfListing(listing))).values()) {
    const rates = ratesOf(quarter, members[0].listing, minutes);
    const byScheme = groupBy(
      members.flatMap(({ obligations }) => obligations),
      ({ scheme }) => scheme.id,
    );
    const shareOf = (own: Obligation): number =>
      isSecured(own)
        ? 0
        : weightOf(own) / sum(byScheme.get(own.scheme.id) ?? [own], weightOf) / byScheme.size;
    for (const { listing } of members) {
      const row = bondWorth(desk, listing, rates, shareOf);
      if (row) rows.push(row);
      yield;
    }
  }
  const best = ({ hour, tick }: BondWorth, by: 'rebate' | 'dayShare'): number =>
    Math.max(hour[by] ?? 0, tick?.[by] ?? 0);
  return rows.sort(
    (a, b) =>
      b.currency.localeCompare(a.currency) ||
      best(b, 'rebate') - best(a, 'rebate') ||
      best(b, 'dayShare') - best(a, 'dayShare'),
  );
}
