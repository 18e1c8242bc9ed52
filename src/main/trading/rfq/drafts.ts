// From what was typed on the Requests screen to a command.
import type { RequestDraft } from '../../../shared/trading/rfq/api';
import type { Desk } from '../../../shared/desk/desk';
import { InputError } from '../../../shared/base/errors';
import { brusselsInstant, timeOfDaySchema, type EpochUs } from '../../../shared/market/time';
import { formatMicros, parseTyped } from '../../../shared/market/units';
import type { Deal, RfqLeg } from '../../../shared/protocol/rfq';
import { listingOf } from '../../../shared/desk/draft';
import { quotedText } from '../../../shared/desk/typed-price';
import type { Draft } from '../../core/command-gate';
import { bookSideOf } from '../../../shared/protocol/fields';

function readLeg({ isin, side, size }: RfqLeg): RfqLeg {
  return { isin, side, size: formatMicros(parseTyped(size, 'Size')) };
}

function readDeal(desk: Desk, typed: Deal): Deal {
  const listing = listingOf(desk, typed.isin);
  const what = listing.quotedIn === 'price' ? 'Price' : 'Yield';
  const quoted = quotedText(listing, bookSideOf(typed.side), typed.price, what);
  return { ...readLeg(typed), price: listing.formatPrice(parseTyped(quoted, what)) };
}

function readDeals(desk: Desk, typed: Deal[]): Deal[] {
  if (typed.length === 0) throw new InputError('No leg has a price');
  return typed.map((deal) => readDeal(desk, deal));
}

function readAgreement(desk: Desk, typed: string): EpochUs {
  const time = typed.trim().replace(/^\d:/, '0$&');
  if (!time) return desk.state.nowUs;
  if (timeOfDaySchema.safeParse(time).success) return brusselsInstant(desk.date, time);
  throw new InputError(`The time of agreement "${typed.trim()}" is not HH:MM or HH:MM:SS`);
}

export function readRequestDraft(desk: Desk, draft: RequestDraft, trader: string): Draft {
  const author = { trader, algorithm: null };
  switch (draft.kind) {
    case 'sendRfq':
      return { ...draft, ...author, legs: draft.legs.map(readLeg) };
    case 'answerRfq':
    case 'acceptRfq':
      return { ...draft, ...author, legs: readDeals(desk, draft.legs) };
    case 'registerFromScratch': {
      const { agreedAt, ...terms } = draft;
      return { ...terms, ...author, ...readDeal(desk, draft), agreedUs: readAgreement(desk, agreedAt) };
    }
    case 'clickToTrade':
    case 'registerFromBest':
    case 'acceptRegistration':
    case 'counterRegistration':
      return { ...draft, ...author, ...readDeal(desk, draft) };
    default:
      return { ...draft, ...author };
  }
}
