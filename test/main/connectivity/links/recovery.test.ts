// Reconciling over the WebSocket protocol, against the practice venue.
import { expect, test } from 'vitest';
import { inThreadPort } from '../../../../src/main/storage/journal/port';
import { enterQuote, touchTopic } from '../../../../src/shared/desk/api';
import { linkHealthTopic } from '../../../../src/shared/trading/links/api';
import { hit } from '../../../support/counterparty';
import { OLO } from '../../../support/fix-terminal';
import { rigFor } from '../../../support/rig';

/** The firm's bid is hit while the terminal hears nothing, and then the link breaks. */
async function afterUnseenFill(resend: 'complete' | 'impossible') {
  const rig = await rigFor([OLO], { journalPort: inThreadPort(), venue: { scenario: { takers: false } } });
  await rig.runTo('08:30', 600e6);
  const ask = Number(rig.view(touchTopic, OLO)?.ask);
  const sides = { bid: (ask - 0.01).toFixed(2), bidSize: '10', ask: (ask + 0.1).toFixed(2), askSize: '10' };
  await rig.call(enterQuote, { isin: OLO, quoteId: 'Q1', ...sides, marketMaking: true });
  rig.link.carry = () => {};
  await hit(rig, { isin: OLO, side: 'sell', limit: sides.bid, size: '5' });
  rig.link.cut();
  // A venue that cannot resend goes straight to its snapshot.
  rig.link.carry = (deliver, text) =>
    resend === 'impossible' && text.includes('"reports":[{') ? undefined : deliver();
  await rig.pass(2000);
  return rig;
}

test('a complete resend leaves no difference', async () => {
  const rig = await afterUnseenFill('complete');
  expect([rig.desk.synchronised, rig.desk.state.fills.size, rig.view(linkHealthTopic)?.differences]).toEqual([
    true,
    1,
    [],
  ]);
});

test("a fill that cannot be resent is taken from the venue's list of trades, and shown as a difference", async () => {
  const rig = await afterUnseenFill('impossible');
  expect([rig.desk.synchronised, rig.desk.state.fills.size, rig.desk.liveQuotes(OLO)]).toEqual([true, 1, []]);
  expect(rig.view(linkHealthTopic)?.differences).toMatchObject([
    { about: 'trade', words: expect.stringMatching(/purchase of 5 .* it has been added/) },
  ]);
});
