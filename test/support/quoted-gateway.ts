// A data folder whose chosen connection is a FIX gateway on loopback, where one quote rests.
import { join } from 'node:path';
import { SettingsStore } from '../../src/main/storage/settings-store';
import { terminalInstant } from '../../src/shared/market/time';
import { linksSetting } from '../../src/shared/protocol/profile';
import { TradingGateway } from './fix-gateway';

export async function quotedGateway(dataDir: string) {
  const startMs = performance.now();
  const gateway = new TradingGateway(
    () => terminalInstant('2022-03-15', '10:00') + Math.round((performance.now() - startMs) * 1000),
  );
  const isin = 'BE0000352618';
  const sides = [
    [48, isin],
    [132, '95'],
    [133, '95.1'],
    [134, '15000000'],
    [135, '15000000'],
  ] as const;
  gateway.quotes.set(isin, { name: 'Q1', fields: new Map(sides) });
  const { port, close } = await gateway.listen();
  const session = {
    role: 'trading',
    host: '127.0.0.1',
    port,
    tls: false,
    listsQuotes: true,
    listsTrades: true,
  };
  const sessions = [{ ...session, senderCompId: gateway.client, targetCompId: 'VENUE' }];
  const profile = { protocol: 'fix', id: 'desk', name: 'Desk', practice: true, sessions };
  new SettingsStore(dataDir).set(linksSetting, { profiles: [profile], chosen: profile.id });
  return {
    close,
    recordsDir: join(dataDir, 'profiles', profile.id),
    /** The Logons, cancels and Logouts that arrived, and how many quotes still rest. */
    seen: () => ({
      messages: gateway.received.map(({ type }) => type).filter((type) => ['A', 'Z', '5'].includes(type)),
      resting: gateway.quotes.size,
    }),
    /** The terminal has read the list of quotes once it answers this. */
    async synchronised() {
      const until = async (done: () => boolean) => {
        while (!done()) await new Promise((resolve) => setTimeout(resolve, 10));
      };
      await until(() => gateway.ofType('a').length > 0 && gateway.ofType('AD').length > 0);
      gateway.send('35=1|112=synchronised');
      await until(() => gateway.ofType('0').some((it) => it.get(112) === 'synchronised'));
    },
  };
}

export const STILL_QUOTING = { messages: ['A'], resting: 1 };
export const LEFT_IN_ORDER = { messages: ['A', 'Z', '5'], resting: 0 };
