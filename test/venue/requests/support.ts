import type { RfqType } from '../../../src/shared/protocol/rfq';
import { BILL, OLO, RFG, threeFirms, type Terminal } from '../support';

export const ISINS = [OLO, RFG, BILL];
export const LEGS = [
  { isin: OLO, side: 'buy', size: '10' },
  { isin: RFG, side: 'sell', size: '5' },
  { isin: BILL, side: 'buy', size: '20' },
];
const LEGS_OF: Record<RfqType, typeof LEGS> = {
  outright: LEGS.slice(0, 1),
  switch: LEGS.slice(0, 2),
  butterfly: LEGS,
  list: LEGS,
};

export function market(options: Parameters<typeof threeFirms>[0] = {}) {
  const firms = threeFirms({ isins: ISINS, startAt: '08:15', ...options });
  return { ...firms, wait: (elapsedUs: number) => firms.venue.advanceTo(firms.venue.nowUs + elapsedUs) };
}

export const rfqOf = (firm: Terminal) => firm.reportsOf('rfq').at(-1);

export function ask(firm: Terminal, rfqType: RfqType, fields: object = {}) {
  return firm.command({
    kind: 'sendRfq',
    rfqType,
    legs: LEGS_OF[rfqType],
    dealers: ['BRAVO', 'CHARLIE'],
    ...fields,
  });
}

/** The legs of the firm's latest request that are given a price. */
function priced(firm: Terminal, prices: (string | null)[]) {
  const { orderId, legs } = rfqOf(firm);
  return {
    orderId,
    legs: legs.flatMap(({ isin, side, size }, index) =>
      prices[index] ? { isin, side, size, price: prices[index] } : [],
    ),
  };
}

export function answer(firm: Terminal, ...prices: (string | null)[]) {
  return firm.command({ kind: 'answerRfq', ...priced(firm, prices) }).rejection;
}

export function accept(firm: Terminal, dealer: string, ...prices: (string | null)[]) {
  return firm.command({ kind: 'acceptRfq', dealer, ...priced(firm, prices) }).rejection;
}
