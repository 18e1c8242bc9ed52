// Requests in words, for the screen and for the journal's entries.
import type { EventOf } from '../../desk/events';
import { formatClock } from '../../market/time';
import type { Deal, Incoming, RfqLeg } from '../../protocol/rfq';

export const REQUEST_NAMES: Record<Incoming, string> = {
  outright: 'Outright',
  switch: 'Switch',
  butterfly: 'Butterfly',
  list: 'List',
  fromScratch: 'From scratch',
  fromBest: 'From best',
};

export function legsWords(legs: readonly (RfqLeg | Deal)[], name = (isin: string): string => isin): string {
  return legs
    .map((leg) => `${leg.side} ${leg.size} ${name(leg.isin)}${'price' in leg ? ` at ${leg.price}` : ''}`)
    .join('; ');
}

const dealWords = ({ side, size, price }: Deal): string => `${side} ${size} at ${price}`;
const named = ({ orderId }: { orderId: string }): string => orderId;

function rfqWords({ orderId, rfqType, role, state, legs, answers }: EventOf<'rfq'>): string {
  const priced = legs.map((leg) => (leg.trade ? { ...leg, price: leg.trade.price } : leg));
  const heard = answers.map(({ dealer, state, prices }) =>
    state === 'quoted'
      ? `${dealer} ${prices.map((price) => price ?? 'none').join(' / ')}`
      : `${dealer} ${state}`,
  );
  const away = legs.some((leg) => leg.tradedAway) ? ', traded away' : '';
  return `${orderId}, ${rfqType} as ${role}, ${state}${away}: ${legsWords(priced)}. Answers: ${heard.join(', ')}`;
}

export const REQUEST_TITLES = {
  sendRfq: 'Request for quote sent',
  acceptRfq: 'Answer accepted',
  cancelRfq: 'Request cancelled',
  answerRfq: 'Answer sent',
  withdrawRfqAnswer: 'Answer withdrawn',
  passRfq: 'Request passed',
  rfq: 'Request for quote',
  watchDealerPrices: "Dealers' prices asked for",
  dealerPrices: "Dealers' prices",
  clickToTrade: 'Click sent',
  clickTraded: 'Click traded',
  registerFromScratch: 'Registration from scratch sent',
  registerFromBest: 'Registration from best sent',
  acceptRegistration: 'Registration accepted',
  counterRegistration: 'Registration countered',
  rejectRegistration: 'Registration rejected',
  withdrawRegistration: 'Registration withdrawn',
  registration: 'Trade registration',
};

export const REQUEST_SENTENCES: { [Kind in keyof typeof REQUEST_TITLES]: (event: EventOf<Kind>) => string } =
  {
    sendRfq: (it) => `${it.rfqType} to ${it.dealers.join(', ')}: ${legsWords(it.legs)}`,
    acceptRfq: (it) => `${it.orderId}, with ${it.dealer}: ${legsWords(it.legs)}`,
    cancelRfq: named,
    answerRfq: (it) => `${it.orderId}: ${legsWords(it.legs)}`,
    withdrawRfqAnswer: named,
    passRfq: named,
    rfq: rfqWords,
    watchDealerPrices: () => 'for click-to-trade',
    dealerPrices: (it) => it.rows.map(({ dealer, bid, ask }) => `${dealer} ${bid} / ${ask}`).join(', '),
    clickToTrade: (it) => `${dealWords(it)} with ${it.dealer}`,
    clickTraded: (it) => `${dealWords(it)} with ${it.dealer}, trade ${it.tradeId}`,
    registerFromScratch: (it) =>
      `${dealWords(it)} with ${it.counterparty}, agreed at ${formatClock(it.agreedUs)}`,
    registerFromBest: dealWords,
    acceptRegistration: (it) => `${it.orderId}: ${dealWords(it)}`,
    counterRegistration: (it) => `${it.orderId}: ${dealWords(it)}`,
    rejectRegistration: named,
    withdrawRegistration: named,
    registration: (it) =>
      `${it.orderId}, ${REQUEST_NAMES[it.basis].toLowerCase()}, ${it.state}: ${dealWords(it)}, proposed by ${it.proposedBy}`,
  };
