import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { WebSocket, type ClientOptions } from 'ws';
import { PROTOCOL_VERSION } from '../../src/shared/protocol/venue-wire';
import { OLO } from './support';

/** The least that a terminal does, over a real socket. Resolves with the snapshot that ends the logon. */
export async function logOnAt(url: string, participant: string, secret: string, options: ClientOptions = {}) {
  const socket = new WebSocket(url, options);
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');

  function ask(message: object, answerIn) {
    socket.send(JSON.stringify(message));
    return new Promise((resolve, reject) => {
      socket.on('message', (data) => {
        const heard = JSON.parse(String(data));
        if (heard.type === 'logout') reject(new Error(heard.reason));
        else if (answerIn(heard)) resolve(answerIn(heard));
      });
    });
  }

  const logon = {
    type: 'logon',
    protocol: PROTOCOL_VERSION,
    participant,
    secret,
    resume: null,
    cancelOnDisconnect: true,
  };
  const snapshot = await ask(logon, (heard) => heard.type === 'snapshot' && heard);
  function bid(price: string) {
    const quote = {
      isin: OLO,
      quoteId: 'Q1',
      bid: { price, size: '10' },
      ask: null,
      marketMaking: true,
      asOfSeq: 0,
    };
    const command = {
      kind: 'enterQuote',
      requestId: 'R1',
      trader: 'T',
      algorithm: null,
      capacity: 'ownAccount',
      ...quote,
    };
    return ask({ type: 'command', seq: 1, command }, (heard) =>
      heard.reports?.find(({ requestId }) => requestId === 'R1'),
    );
  }
  return { socket, snapshot, bid };
}
