// How each of today's requests ended. Expiry and refusal are outcomes like a trade.
import type { EndedRequest } from './api';
import type { Desk } from '../../desk/desk';
import type { EventOf } from '../../desk/events';
import type { Deal, RfqLeg } from '../../protocol/rfq';
import { participantName, shownPrice } from './names';
import { requestsSlice, type Request, type RequestsState } from './slice';
import { legsWords, REQUEST_NAMES, REQUEST_TITLES } from './words';
import { isCancelled } from '../positions/slice';

type Outcome = Pick<EndedRequest, 'outcome' | 'result'>;

const CLICK = 'Click-to-trade';

function termsOf(desk: Desk, legs: (RfqLeg | Deal)[]): string {
  const shown = legs.map((leg) =>
    'price' in leg ? { ...leg, price: shownPrice(desk, leg.isin, leg.price) } : leg,
  );
  return legsWords(shown, (isin) => desk.describe(isin));
}

function notTraded(outcome: string): Outcome {
  return { outcome, result: 'notTraded' };
}

/** A request's own report never learns that its trades were cancelled. */
function afterCancellations(desk: Desk, tradeIds: (string | undefined)[], outcome: Outcome): Outcome {
  const cancelled = tradeIds.filter((id) => id !== undefined && isCancelled(desk, id)).length;
  if (cancelled === 0) return outcome;
  if (cancelled === tradeIds.length) return notTraded('Trade cancelled');
  return { ...outcome, outcome: `${outcome.outcome}, ${cancelled} cancelled` };
}

function rfqOutcome({ legs, state, role, answers }: EventOf<'rfq'>): Outcome {
  const traded = legs.filter((leg) => leg.trade).length;
  if (traded === legs.length) return { outcome: 'Traded', result: 'traded' };
  if (traded > 0) return { outcome: `Traded ${traded} of ${legs.length} legs`, result: 'traded' };
  if (state === 'passed') return notTraded(role === 'dealer' ? 'We passed' : 'All dealers passed');
  if (legs.some((leg) => leg.tradedAway)) return notTraded('Traded away');
  if (state === 'cancelled') return notTraded(role === 'dealer' ? 'They cancelled' : 'We cancelled');
  if (state === 'closed') return notTraded('Ended by the venue');
  return notTraded(answers.some((it) => it.state === 'quoted') ? 'Expired' : 'Expired unanswered');
}

function registrationOutcome({ state, proposedBy }: EventOf<'registration'>): Outcome {
  const ours = proposedBy === 'us';
  if (state === 'registered') return { outcome: 'Registered', result: 'traded' };
  if (state === 'rejected') return notTraded(ours ? 'They rejected' : 'We rejected');
  if (state === 'withdrawn') return notTraded(ours ? 'We withdrew' : 'They withdrew');
  return notTraded(state === 'closed' ? 'Ended by the venue' : 'Expired');
}

function rfqRow(desk: Desk, report: EventOf<'rfq'>): Omit<EndedRequest, 'id' | 'atUs'> {
  const { rfqType, role, requester, legs, answers, dealerCount } = report;
  const trades = legs.flatMap((leg) => leg.trade ?? []);
  const others = role === 'dealer' ? [requester] : [...new Set(trades.map(({ dealer }) => dealer))];
  const priced = legs.map((leg, index) => {
    const price = leg.trade?.price ?? (role === 'dealer' ? answers[0]?.prices[index] : null);
    return price ? { ...leg, price } : leg;
  });
  return {
    title: `${REQUEST_NAMES[rfqType]}, ${role === 'dealer' ? 'received' : 'sent'}`,
    counterparty: others.map((it) => participantName(desk, it)).join(', ') || `${dealerCount} asked`,
    terms: termsOf(desk, priced),
    tradeId: trades[0]?.tradeId ?? null,
    ...afterCancellations(
      desk,
      trades.map(({ tradeId }) => tradeId),
      rfqOutcome(report),
    ),
  };
}

function registrationRow(desk: Desk, report: EventOf<'registration'>): Omit<EndedRequest, 'id' | 'atUs'> {
  return {
    title: REQUEST_NAMES[report.basis],
    counterparty: report.counterparty ? participantName(desk, report.counterparty) : 'Anonymous',
    terms: termsOf(desk, [report]),
    tradeId: report.tradeId ?? null,
    ...afterCancellations(desk, [report.tradeId], registrationOutcome(report)),
  };
}

function requestRow(desk: Desk, { report }: Request): EndedRequest {
  const row = report.kind === 'rfq' ? rfqRow(desk, report) : registrationRow(desk, report);
  if (report.state !== 'open') return { ...row, id: report.orderId, atUs: report.venueUs };
  // Its time is up and the venue's last word was lost, so it may have traded.
  return {
    ...row,
    id: report.orderId,
    atUs: report.dueUs,
    outcome: 'Outcome not received',
    result: 'unknown',
  };
}

function clickRow(desk: Desk, click: EventOf<'clickTraded'>): EndedRequest {
  return {
    id: click.requestId,
    atUs: click.venueUs,
    title: CLICK,
    counterparty: participantName(desk, click.dealer),
    terms: termsOf(desk, [click]),
    ...afterCancellations(desk, [click.tradeId], { outcome: 'Traded', result: 'traded' }),
    tradeId: click.tradeId,
  };
}

function failureRow(desk: Desk, { command, atUs, reason }: RequestsState['failures'][number]): EndedRequest {
  const legs = 'legs' in command ? command.legs : 'size' in command ? [command] : [];
  return {
    id: command.requestId,
    atUs,
    title: REQUEST_TITLES[command.kind],
    counterparty: 'dealer' in command ? participantName(desk, command.dealer) : '',
    terms: [reason, termsOf(desk, legs)].filter(Boolean).join(': '),
    outcome: 'Refused',
    result: 'refused',
    tradeId: null,
  };
}

export function endedViews(desk: Desk): EndedRequest[] {
  const { requests, clicks, failures } = desk.slice(requestsSlice);
  const ended = [...requests.values()].filter(
    ({ report }) => report.state !== 'open' || report.dueUs < desk.state.nowUs,
  );
  return [
    ...ended.map((request) => requestRow(desk, request)),
    ...clicks.map((click) => clickRow(desk, click)),
    ...failures.map((failure) => failureRow(desk, failure)),
  ]
    .reverse()
    .sort((a, b) => b.atUs - a.atUs);
}
