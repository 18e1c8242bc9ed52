// The firm's requests for quote, clicks and registrations, folded from the journal.
import type { Desk } from '../../desk/desk';
import type { DeskEvent, EventOf } from '../../desk/events';
import type { Slice } from '../../desk/slice';
import type { EpochUs } from '../../market/time';
import type { Deal } from '../../protocol/rfq';
import { isRequestCommand, type RequestCommand } from './rules';

export interface Request {
  /** The venue's latest word on it. */
  report: EventOf<'rfq' | 'registration'>;
  /** The request id of the firm's last command on it that the venue took. */
  commandId: string | null;
  /** Reports may have been lost since. */
  unknown: boolean;
}

export interface RequestsState {
  requests: Map<string, Request>;
  /** The ids of those that have not ended. */
  open: Set<string>;
  clicks: EventOf<'clickTraded'>[];
  dealerPrices: EventOf<'dealerPrices'> | null;
  unanswered: Map<string, RequestCommand>;
  failures: { command: RequestCommand; atUs: EpochUs; reason: string }[];
}

function foldReport(state: RequestsState, report: Request['report']): void {
  const { orderId, requestId } = report;
  const commandId = requestId ?? state.requests.get(orderId)?.commandId ?? null;
  state.requests.set(orderId, { report, commandId, unknown: false });
  if (report.state === 'open') state.open.add(orderId);
  else state.open.delete(orderId);
}

function apply(state: RequestsState, event: DeskEvent): void {
  switch (event.kind) {
    case 'rfq':
    case 'registration':
      foldReport(state, event);
      break;
    case 'dealerPrices':
      state.dealerPrices = event;
      break;
    case 'clickTraded':
      state.clicks.push(event);
      break;
    case 'rejected':
    case 'abandoned': {
      const command = state.unanswered.get(event.requestId);
      if (command) state.failures.push({ command, atUs: event.venueUs, reason: event.reason });
      break;
    }
    case 'gap':
      for (const request of state.requests.values()) request.unknown = request.report.state === 'open';
      return;
    default:
      if (isRequestCommand(event)) state.unanswered.set(event.requestId, event);
      return;
  }
  if (event.requestId) state.unanswered.delete(event.requestId);
}

export const requestsSlice: Slice<RequestsState> = {
  name: 'requests',
  initial: () => ({
    requests: new Map(),
    open: new Set(),
    clicks: [],
    dealerPrices: null,
    unanswered: new Map(),
    failures: [],
  }),
  apply,
};

/** Whatever reports were lost, no request outlives its time limit. */
export function openRequests(desk: Desk): Request[] {
  const { open, requests } = desk.slice(requestsSlice);
  return [...open]
    .flatMap((orderId) => requests.get(orderId) ?? [])
    .filter(({ report }) => report.dueUs >= desk.state.nowUs);
}

/** What the other side could trade without another word from the firm. */
export function offeredDeals({ report }: Request): Deal[] {
  if (report.kind === 'registration') return report.proposedBy === 'us' ? [report] : [];
  if (report.role === 'requester') return [];
  return report.legs.flatMap(({ isin, side, size, trade, tradedAway }, index) => {
    const price = report.answers[0]?.prices[index];
    return price && !trade && !tradedAway ? { isin, side, size, price } : [];
  });
}
