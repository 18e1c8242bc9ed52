import { COUNTERPARTY, type Rig } from '../../src/main/hosts/practice/rig';
import { PARTICIPANT } from '../../src/main/hosts/practice/first-start';
import { PROTOCOL_VERSION } from '../../src/shared/protocol/venue-wire';

let count = 0;

/** Sends one command as another participant, and returns the reports that the venue gave that participant. */
export async function asCounterparty(rig: Rig, command: Record<string, unknown>, login = COUNTERPARTY) {
  const reports: { kind: string; requestId?: string }[] = [];
  const far = rig.venue.connect({
    send: (text) => reports.push(...(JSON.parse(text).reports ?? [])),
    close() {},
  });
  const send = (message: object) => far.receive(JSON.stringify(message));
  send({
    type: 'logon',
    protocol: PROTOCOL_VERSION,
    ...login,
    resume: null,
    cancelOnDisconnect: false,
  });
  const earlier = reports.length;
  const author = { trader: 'OTHER1', algorithm: null, capacity: 'ownAccount' };
  send({ type: 'command', seq: 1, command: { requestId: `other-${++count}`, ...author, ...command } });
  rig.venue.tick();
  far.closed();
  await rig.settle();
  return reports.slice(earlier);
}

/** The same from another workstation of the firm. */
export function asColleague(rig: Rig, command: Record<string, unknown>) {
  return asCounterparty(rig, command, { ...COUNTERPARTY, participant: PARTICIPANT });
}

/** Another participant buys or sells up to `size` at `limit` or better. */
export function hit(rig: Rig, order: { isin: string; side: 'buy' | 'sell'; limit: string; size: string }) {
  return asCounterparty(rig, { kind: 'sendOrder', orderType: 'fillAndKill', ...order });
}
