// From what was typed on the Requests screen to a command.
import type { RequestDraft } from '../../../shared/trading/rfq/api';
import type { Desk } from '../../../shared/desk/desk';
import { InputError } from '../../../shared/base/errors';
import { terminalInstant, type EpochUs } from '../../../shared/market/time';
import { formatMicros, parseSize, parseTyped } from '../../../shared/market/units';
import type { Deal, RfqLeg } from '../../../shared/protocol/rfq';
import { listingOf } from '../../../shared/desk/draft';
import { quotedText } from '../../../shared/desk/typed-price';
import { parseTimeOfDay } from '../../../shared/market/written-times';
import type { Draft } from '../../core/command-gate';
import { bookSideOf } from '../../../shared/protocol/fields';

function readLeg({ isin, side, size }: RfqLeg): RfqLeg {
  return { isin, side, size: formatMicros(parseSize(size, 'Size')) };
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
  if (!typed.trim()) return desk.state.nowUs;
  return terminalInstant(desk.date, parseTimeOfDay(typed, 'The time of agreement'));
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
