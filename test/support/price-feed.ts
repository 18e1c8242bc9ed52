import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { WebSocket, type ClientOptions } from 'ws';
import type { Rig } from '../../src/main/hosts/practice/rig';
import { newFeedToken, priceFeedTopic } from '../../src/shared/trading/quoting/api';
import { priceFeedSetting } from '../../src/shared/trading/quoting/settings';

/** Turns the rig's price feed on, on a free loopback port. */
export async function openFeed(rig: Rig) {
  rig.core.settings.set(priceFeedSetting, { enabled: true, port: 0 });
  const token = await rig.call(newFeedToken, {});
  const address = rig.view(priceFeedTopic)?.address;
  if (!address) throw new Error('the feed did not start');

  async function connect(options: ClientOptions = { headers: { Authorization: `Bearer ${token}` } }) {
    const socket = new WebSocket(address as string, options);
    onTestFinished(() => socket.terminate());
    await once(socket, 'open');
    async function send(message: unknown) {
      socket.send(typeof message === 'string' ? message : JSON.stringify(message));
      const [answer] = await once(socket, 'message');
      await rig.settle();
      return JSON.parse(String(answer));
    }
    return { socket, send, prices: (...prices: object[]) => send({ type: 'prices', prices }) };
  }
  return { address, token, connect };
}
