import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import {
  firmPricesTopic,
  newFeedToken,
  pastePrices,
  previewPaste,
  priceFeedTopic,
} from '../../../../src/shared/trading/quoting/api';
import { openFeed } from '../../../support/price-feed';
import { collect, DANISH, emptyMarket, OLO, STRIP } from '../../../support/quoting';

describe('the price feed', () => {
  it('is off by default, and lets in only the holder of the current token', async () => {
    const rig = await emptyMarket();
    expect(rig.view(priceFeedTopic)).toMatchObject({ address: null, hasToken: false });
    const feed = await openFeed(rig);
    expect(feed.address).toMatch(/^ws:\/\/127\.0\.0\.1:/);
    await expect(feed.connect({})).rejects.toThrow('401');
    await expect(feed.connect({ headers: { Authorization: 'Bearer wrong' } })).rejects.toThrow('401');
    await expect(
      feed.connect({ headers: { Authorization: `Bearer ${feed.token}` }, origin: 'null' }),
    ).rejects.toThrow('403');
    expect(readFileSync(join(rig.core.dataDir, 'settings.json'), 'utf8')).not.toContain(feed.token);

    const closed = once((await feed.connect()).socket, 'close');
    await rig.call(newFeedToken, {});
    await closed;
    expect(rig.view(priceFeedTopic)).toMatchObject({ clients: 0, refused: 3 });
  });

  it('refuses and records a bad message whole, and stays usable', async () => {
    const rig = await emptyMarket([OLO, STRIP]);
    const bad = collect(rig, 'badMessage');
    const client = await (await openFeed(rig)).connect();
    const good = { isin: OLO, price: 95.1234567 };
    const refused = (reason: string) => ({ type: 'refused', reason: expect.stringContaining(reason) });
    expect(await client.send('{')).toEqual(refused('not JSON'));
    expect(await client.prices({ ...good, yield: '1' })).toEqual(refused('a price or a yield'));
    expect(await client.prices(good, { isin: STRIP, yield: '95' })).toEqual(
      refused(`${STRIP}: 95 is not a plausible yield`),
    );
    expect(await client.prices(good, { isin: DANISH, price: '95' })).toEqual(
      refused('not on the instrument list'),
    );
    expect(bad).toHaveLength(4);
    expect(rig.view(firmPricesTopic)).toEqual([]);

    expect(await client.prices(good, { isin: STRIP, price: '100' })).toEqual({ type: 'accepted', count: 2 });
    expect(rig.view(firmPricesTopic)).toMatchObject([{ mid: '95.123457' }, { mid: '0.000' }]);
  });

  it('drops a client that sends too much, or too often', async () => {
    const rig = await emptyMarket();
    const feed = await openFeed(rig);
    const large = await feed.connect();
    large.socket.send('x'.repeat(64 * 1024 + 1));
    expect((await once(large.socket, 'close'))[0]).toBe(1009);
    const hasty = await feed.connect();
    for (let sent = 0; sent <= 100; sent++)
      hasty.socket.send(JSON.stringify({ type: 'prices', prices: [{ isin: OLO, price: '95' }] }));
    expect((await once(hasty.socket, 'close'))[0]).toBe(1008);
    expect(rig.view(priceFeedTopic)).toMatchObject({ accepted: 100, refused: 2 });
  });

  it('takes prices from the example client', async () => {
    const rig = await emptyMarket();
    const { address, token } = await openFeed(rig);
    const client = spawn(process.execPath, ['examples/price-feed.js', address, `${OLO}=95.07`], {
      env: { ...process.env, BESTFIVE_FEED_TOKEN: token },
    });
    onTestFinished(() => void client.kill());
    expect(String(await once(client.stdout, 'data'))).toContain('accepted');
    expect(rig.view(firmPricesTopic)).toMatchObject([
      { isin: OLO, mid: '95.07', source: 'feed', stale: false },
    ]);
  });
});

describe('pasting from Excel', () => {
  it('previews each row, with decimal commas, and takes only the good ones', async () => {
    const rig = await emptyMarket([OLO, STRIP, DANISH]);
    const preview = async (text: string) =>
      (await rig.call(previewPaste, { text, unit: 'quoted' })).map((line) =>
        'fault' in line ? line.fault : line.price.mid,
      );
    const text = [
      'ISIN\tBid\tAsk',
      `${OLO}\t95,02\t95,13`,
      '',
      'be-strips 22/06/30\t−0,1234567%\t',
      `${DANISH}\t#N/A`,
      `${OLO}\t95`,
      'XS0000000001\t99',
    ].join('\r\n');
    expect(await preview(text)).toEqual([
      '95.075',
      '-0.123456',
      'The value "#N/A" is not a number',
      'Row 2 has this instrument already',
      '"XS0000000001" is no instrument that trades today',
    ]);
    expect(await preview(`ISIN;Name;Yield\n${OLO};BGB 0 22/10/31 #92;0`)).toEqual(['100.00']);
    expect(await preview(`${OLO}\t0,52`)).toEqual(['0.52 is not a plausible price']);
    expect(await preview(`${OLO}\t95,02\t10`)).toEqual([
      'The two numbers are too far apart to be a bid and an ask',
    ]);
    expect(rig.view(firmPricesTopic)).toEqual([]);
    expect(await rig.call(pastePrices, { text, unit: 'quoted' })).toBe(2);
  });
});
