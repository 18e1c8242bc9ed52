import type { Desk } from '../../desk/desk';
import type { DeskEvent, EventOf } from '../../desk/events';
import type { Slice } from '../../desk/slice';
import { HOUR_US, type EpochUs } from '../../market/time';
import type { FillStop } from './events';

/** The longest window that the limits allow for repeated fills. */
const FILLS_KEPT_US = HOUR_US;

export interface SentQuote {
  isin: string;
  quoteId: string;
  /** A person passed a limit for the quote as it now stands. */
  overridden: boolean;
}

export interface ControlsState {
  carried: boolean;
  stops: Map<string | null, FillStop>;
  /** This terminal's quotes that the venue has not answered yet, by request id. */
  asked: Map<string, SentQuote>;
  /** The standing quotes that this terminal entered last, by ISIN and quote id. */
  sent: Map<string, SentQuote>;
  /** Recent fills of those quotes. */
  fills: { isin: string; atUs: EpochUs }[];
  /** Today's overrides and stopped sides, oldest first. */
  log: EventOf<'limitOverridden' | 'sidesStopped' | 'fillStop' | 'fillStopLifted'>[];
}

function followQuote(state: ControlsState, event: EventOf<'quote'>): void {
  const key = event.isin + event.quoteId;
  const asked = event.requestId ? state.asked.get(event.requestId) : undefined;
  if (event.requestId) state.asked.delete(event.requestId);
  const replaced = event.cause === 'entered' || event.cause === 'amended';
  if (event.state === 'removed' || (replaced && !asked)) state.sent.delete(key);
  else if (asked) state.sent.set(key, asked);
}

function noteFill(state: ControlsState, { isin, quoteId, venueUs }: EventOf<'fill'>): void {
  const asked = [...state.asked.values()].some((it) => it.isin === isin && it.quoteId === quoteId);
  if (!asked && !state.sent.has(isin + quoteId)) return;
  while (state.fills[0] && state.fills[0].atUs < venueUs - FILLS_KEPT_US) state.fills.shift();
  state.fills.push({ isin, atUs: venueUs });
}

function apply(state: ControlsState, event: DeskEvent, desk: Desk): void {
  switch (event.kind) {
    case 'enterQuote':
    case 'resumeQuote':
      state.asked.set(event.requestId, { isin: event.isin, quoteId: event.quoteId, overridden: false });
      return;
    case 'rejected':
    case 'abandoned':
      state.asked.delete(event.requestId);
      return;
    case 'quote':
      return followQuote(state, event);
    case 'fill':
      return noteFill(state, event);
    case 'limitOverridden': {
      const asked = state.asked.get(event.commandId);
      if (asked) asked.overridden = true;
      break;
    }
    case 'sidesStopped': {
      const { venueUs: atUs, quoteId, reason } = event;
      desk.touch(event.isin).rejection = { atUs, by: 'terminal', quoteId, reason };
      break;
    }
    case 'fillStop': {
      const { isin, sinceUs, fills, seconds } = event;
      state.stops.set(isin, { isin, sinceUs, fills, seconds });
      break;
    }
    case 'fillStopLifted':
      state.stops.delete(event.isin);
      state.fills = state.fills.filter((fill) => event.isin !== null && fill.isin !== event.isin);
      break;
    case 'fillStopsCarried':
      state.carried = true;
      for (const stop of event.stops) state.stops.set(stop.isin, stop);
      return;
    default:
      return;
  }
  state.log.push(event);
}

export const controlsSlice: Slice<ControlsState> = {
  name: 'controls',
  initial: () => ({
    carried: false,
    stops: new Map(),
    asked: new Map(),
    sent: new Map(),
    fills: [],
    log: [],
  }),
  apply,
};
