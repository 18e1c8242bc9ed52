// The thread behind `ThreadedVenue`. It ends when its port is closed.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError, messageOf } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import type { EpochUs } from '../../../shared/market/time';
import { Venue, type Connection, type VenueOptions } from '../../../venue/venue';
import { postAndWake, type Mailbox } from '../../base/mailbox';

export interface VenueThreadSetup {
  options: Omit<VenueOptions, 'monotonicMs' | 'store'>;
  mailbox: Mailbox;
}

export type Call =
  | [name: 'advanceTo', atUs: EpochUs]
  | [name: 'tick' | 'nextDay']
  | [name: 'connect' | 'closed', link: number]
  | [name: 'receive', link: number, text: string];

/** Each call comes with the workstation's monotonic time. */
export type Batch = [atMs: number, ...Call][];

export interface Standing {
  date: IsoDate;
  nowUs: EpochUs;
}

/** `expected` is false for a bug. */
export interface Failure {
  error: string;
  expected: boolean;
}

/** `call` counts from 1. A null text closes the link, and the venue's standing ends each batch. */
export type Reply = { call: number } & ({ link: number; text: string | null } | Standing | Failure);

function failureOf(error: unknown): Failure {
  const expected = error instanceof InputError;
  return { error: (!expected && error instanceof Error && error.stack) || messageOf(error), expected };
}

function serve({ options, mailbox }: VenueThreadSetup): Standing {
  let nowMs = 0;
  let calls = 0;
  const venue = new Venue({ ...options, monotonicMs: () => nowMs });
  const connections = new Map<number, Connection>();
  const reply = (message: Reply): void => postAndWake(mailbox, message);

  const carryOut = (call: Call): void => {
    switch (call[0]) {
      case 'advanceTo':
        return venue.advanceTo(call[1]);
      case 'tick':
      case 'nextDay':
        return venue[call[0]]();
      case 'connect': {
        const send = (text: string | null): void => reply({ call: calls, link: call[1], text });
        return void connections.set(call[1], venue.connect({ send, close: () => send(null) }));
      }
      case 'receive':
        return connections.get(call[1])?.receive(call[2]);
      case 'closed':
        connections.get(call[1])?.closed();
        connections.delete(call[1]);
    }
  };

  mailbox.port.on('message', (batch: Batch) => {
    for (const [atMs, ...call] of batch) {
      nowMs = atMs;
      calls++;
      try {
        carryOut(call);
      } catch (error) {
        reply({ call: calls, ...failureOf(error) });
      }
    }
    reply({ call: calls, date: venue.date, nowUs: venue.nowUs });
  });
  return { date: venue.date, nowUs: venue.nowUs };
}

export function serveVenueThread(): void {
  try {
    parentPort?.postMessage(serve(workerData as VenueThreadSetup));
  } catch (error) {
    parentPort?.postMessage(failureOf(error));
  }
}
