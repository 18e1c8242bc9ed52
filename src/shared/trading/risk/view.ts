import type { ControlsView } from './api';
import type { Desk } from '../../desk/desk';
import { instrumentOf } from '../positions/slice';
import { controlsSlice, type ControlsState } from './slice';

const LOG_SHOWN = 100;

function wordsOf(event: ControlsState['log'][number]): string {
  switch (event.kind) {
    case 'limitOverridden':
      return `Overridden by ${event.trader} (“${event.reason}”)${event.authorisedBy ? `, authorised by ${event.authorisedBy}` : ''}: ${event.limits.join('; ')}`;
    case 'sidesStopped':
      return event.reason;
    case 'fillStop':
      return `Stopped after ${event.fills} fills in ${event.seconds} s`;
    case 'fillStopLifted':
      return `Stop lifted by ${event.trader}`;
  }
}

export function controlsView(desk: Desk): ControlsView {
  const { stops, log } = desk.slice(controlsSlice);
  const describe = (isin: string | null): string =>
    isin === null ? 'The whole desk' : (instrumentOf(desk, isin)?.description ?? isin);
  return {
    stops: Array.from(stops.values(), (stop) => ({ ...stop, description: describe(stop.isin) })),
    log: log
      .slice(-LOG_SHOWN)
      .reverse()
      .map((event) => ({ atUs: event.venueUs, description: describe(event.isin), words: wordsOf(event) })),
  };
}
