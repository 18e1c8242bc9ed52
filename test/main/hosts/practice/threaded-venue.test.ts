import { expect, onTestFinished, test } from 'vitest';
import { ManualClock } from '../../../../src/main/base/clock';
import { Lockstep } from '../../../../src/main/hosts/practice/lockstep';
import { LOCKSTEP_VENUE } from '../../../../src/main/hosts/practice/lockstep-venue';
import { ScriptedTrader } from '../../../../src/main/hosts/practice/scripted-trader';
import { ThreadedVenue } from '../../../../src/main/hosts/practice/threaded-venue';
import { inThreadPort } from '../../../../src/main/storage/journal/port';
import { InputError } from '../../../../src/shared/base/errors';
import { MINUTE_US } from '../../../../src/shared/market/time';
import { libraryOf } from '../../../support/library';
import { rigFor } from '../../../support/rig';
import { tempDir } from '../../../support/temp-dir';

const ISINS = ['BE0000352618', 'BE0008515760'];
const MARKET = { seed: 5, scenario: { activity: 0.2 } };

/** Through a restart of the terminal and into a second day. */
async function eventsOf(rig: Lockstep) {
  const events: string[] = [];
  const trade = async (until: string) => {
    // Request ids begin with a random name for the run.
    rig.core.recorder.recorded.on((it) => events.push(JSON.stringify(it).replace(/"\w{8}-(\d+)"/g, '$1')));
    const trader = new ScriptedTrader(rig.core, MARKET.seed, 2000);
    const stop = rig.stepped.on(() => trader.step());
    await rig.runTo(until);
    stop();
  };
  await trade('09:00');
  await rig.restart();
  await trade('09:30');
  await rig.finishDay(60 * MINUTE_US);
  await rig.nextDay();
  await rig.runTo('08:05');
  return { events, date: rig.desk.date };
}

test('the terminal records the same events, in the same order, as with the venue on the same thread', async () => {
  const [clock, library] = [new ManualClock(), libraryOf(ISINS)];
  const venue = await ThreadedVenue.open({ ...LOCKSTEP_VENUE, ...MARKET, library }, clock);
  onTestFinished(() => venue.close());
  const options = { dataDir: tempDir(), clock, library, journalPort: inThreadPort() };
  const threaded = await new Lockstep(venue, venue, options).start();
  onTestFinished(() => threaded.close());

  const expected = await eventsOf(await rigFor(ISINS, { venue: MARKET }));
  expect(await eventsOf(threaded)).toEqual(expected);
  expect(expected.date).toBe('2022-03-16');
  expect(expected.events.filter((it) => it.includes('"enterQuote"')).length).toBeGreaterThan(50);
});

test('a market that cannot be opened says why', async () => {
  const participants = [{ participant: 'DEALER1', secret: 'x' }];
  const opening = ThreadedVenue.open({ ...LOCKSTEP_VENUE, participants }, new ManualClock());
  await expect(opening).rejects.toEqual(new InputError('DEALER1 is the name of a simulated participant'));
});
