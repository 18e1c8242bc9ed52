import { expect, onTestFinished, test } from 'vitest';
import { ManualClock } from '../../../src/main/base/clock';
import { Recorder } from '../../../src/main/core/recorder';
import { dayPath } from '../../../src/main/storage/journal/folder';
import { Journal } from '../../../src/main/storage/journal/journal';
import { verifyRecords } from '../../../src/main/audit/verify/verify-records';
import { FIRST_DAY } from '../../../src/main/hosts/practice/first-start';
import { withDay } from '../../../src/main/storage/records/reading';
import { restoreDesk } from '../../../src/main/storage/records/snapshots';
import { terminalInstant, HOUR_US } from '../../../src/shared/market/time';
import { rulesOn } from '../../../src/shared/rulebook/day-rules';
import { FaultyDisk } from '../../support/faulty-disk';
import { libraryOf } from '../../support/library';
import { present } from '../../support/present';
import { OLO } from '../../support/quoting';
import { tempDir } from '../../support/temp-dir';
import { quotedUsOn, standingOn } from '../../support/venue-truth';

const at = (time: string) => terminalInstant(FIRST_DAY, time);

test('rows lost to a disk that stayed full leave undetermined time in the records, and no fill is lost', async () => {
  const [dataDir, clock, disk] = [tempDir(), new ManualClock(), new FaultyDisk()];
  const quiet = { onHealth() {}, onWarning() {} };
  const journal = await Journal.open({ dataDir, mode: 'live', clock, port: disk, maxBacklog: 20, ...quiet });
  const recorder = new Recorder(journal, clock, []);
  onTestFinished(() => recorder.close());
  const rules = rulesOn(libraryOf([OLO]), FIRST_DAY);
  const opening = {
    kind: 'dayOpened',
    mode: 'live',
    participant: 'FIRM',
    contact: '',
    engine: '',
    rules,
  } as const;
  recorder.openDay(FIRST_DAY, at('08:00'), () => opening, expect.unreachable);
  await recorder.durable();

  let seq = 0;
  const report = (time: string) =>
    ({
      stream: 's',
      seq: ++seq,
      venueUs: at(time),
      isin: OLO,
      marketMaking: true,
      trader: 'ANNE',
      algorithm: null,
    }) as const;
  const sides = { bid: { price: '95', size: '10' }, ask: { price: '95.1', size: '10' } };
  const quote = (time: string, state: 'live' | 'suspended') =>
    recorder.receive([{ kind: 'quote', ...report(time), quoteId: 'Q1', state, ...sides, cause: 'amended' }]);
  const confirm = (time: string) => recorder.receive([{ kind: 'confirmed', venueUs: at(time) }]);

  quote('09:00', 'live');
  disk.become('full');
  for (let count = 0; count < 30; count++) quote('10:00', 'live');
  quote('11:00', 'suspended');
  recorder.receive([
    { kind: 'fill', ...report('11:30'), tradeId: 'T1', side: 'buy', ...sides.bid, passive: true },
  ]);
  quote('12:00', 'live');
  confirm('13:00');
  disk.become('sound');
  clock.advance(1000);
  await expect.poll(() => journal.backlog).toBe(0);
  confirm('14:00');
  await journal.flush();

  const { desk } = present(withDay(dayPath(dataDir, 'live', FIRST_DAY), restoreDesk));
  expect(standingOn(desk, OLO)).toEqual({ position: 10e6, quotes: ['Q1 10 at 95 / 10 at 95.1'] });
  expect([quotedUsOn(desk, OLO), desk.unobserved(OLO)]).toEqual([
    2 * HOUR_US,
    [{ fromUs: at('10:00'), toUs: at('13:00') }],
  ]);
  expect((await verifyRecords([dataDir], ['live'])).ok).toBe(true);
});
