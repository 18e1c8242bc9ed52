import { KNOWN_RULEBOOKS } from '../../../shared/rulebook/older-rulebooks';
import { DEFAULT_TERMS, type CancellationRules } from '../../../shared/rulebook/terms';
import {
  appraisalLines,
  appraise,
  parseTwoWay,
} from '../../../shared/trading/post-trade/cancellation/appraisal';
import { cancellationRulesOf } from '../../../shared/trading/post-trade/cancellation/rules';
import { InputError } from '../../../shared/base/errors';
import { dateSchema, type IsoDate } from '../../../shared/market/dates';
import { parseTyped } from '../../../shared/market/units';
import type { TradeSide } from '../../../shared/protocol/fields';
import { BUILT_IN_RULES, byStart, rulesOn } from '../../../shared/rulebook/day-rules';
import { listingsOn, type Listing } from '../../../shared/rulebook/listing';

export interface FairValueOptions {
  side: TradeSide;
  price: string;
  isin?: string;
  date?: IsoDate;
  json?: boolean;
}

function listingOf(isin: string, date: IsoDate | undefined): Listing {
  if (!date) throw new InputError('--isin needs --date, the trade date');
  const listing = listingsOn(rulesOn(BUILT_IN_RULES, date)).find((it) => it.isin === isin.toUpperCase());
  if (!listing) throw new InputError(`${isin} is not among the built-in instruments that trade on ${date}`);
  return listing;
}

/** Those of the built-in market's latest rulebook by then. */
function pollRulesOn(date: IsoDate | undefined): CancellationRules {
  const latest = byStart(KNOWN_RULEBOOKS).findLast(({ validFrom }) => validFrom <= (date ?? validFrom));
  return latest?.cancellation ?? DEFAULT_TERMS.cancellation;
}

export function fairValueText(quotes: string[], { side, price, isin, date, json }: FairValueOptions): string {
  if (date !== undefined && !dateSchema.safeParse(date).success) {
    throw new InputError(`--date "${date}" is not a date; write it as YYYY-MM-DD`);
  }
  const listing = isin ? listingOf(isin, date) : undefined;
  const appraisal = appraise(
    listing ? cancellationRulesOf(listing) : pollRulesOn(date),
    { method: 'poll', quotes: quotes.map(parseTwoWay) },
    { side, price: parseTyped(price, '--price'), listing },
  );
  if (!json) return appraisalLines(appraisal).join('\n');
  const { fair, low, high, cancellable } = appraisal;
  const figures = { bid: Number(fair?.bid), ask: Number(fair?.ask), low: Number(low), high: Number(high) };
  return JSON.stringify({ ...figures, cancellable, quotes: appraisal.quotes }, null, 2);
}
