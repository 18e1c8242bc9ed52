import { expect, it } from 'vitest';
import { markedDays } from '../../../../src/main/storage/records/marked-days';
import { RecordSet } from '../../../../src/main/storage/records/record-set';
import { AUTHOR, BILL, MONDAY, workstation } from '../../audit/records/scripted';

/** The day is sealed without marks, as earlier releases sealed it. */
async function recordedDay({ losesLink }: { losesLink: boolean }) {
  const desk = await workstation();
  const book = (time: string, bid: string, ask: string) =>
    desk.receive(time, { kind: 'book', isin: BILL, bids: [[bid, '100']], asks: [[ask, '100']] });
  await desk.open(MONDAY);
  book('09:50', '-0.50', '-0.54');
  // Market data overtakes the report of the trade that changed it.
  book('10:00', '-0.50', '-0.56');
  book('10:00:20', '-0.52', '-0.56');
  const trade = { tradeId: 't1', isin: BILL, side: 'buy', price: '-0.54', size: '25' };
  desk.report('10:00', { kind: 'fill', ...trade, passive: false, marketMaking: false, ...AUTHOR });
  desk.receive('10:02', { kind: 'confirmed' });
  if (losesLink) desk.record({ kind: 'link', state: 'down', reason: 'Cut' });
  else book('10:04', '-0.54', '-0.58');
  desk.record({ kind: 'link', state: 'up', reason: '' });
  book('10:10', '-0.56', '-0.60');
  desk.report('10:25', { kind: 'halt', isin: BILL, haltType: 'static', expectedEndUs: null, reason: '' });
  desk.report('10:35', { kind: 'haltEnded', isin: BILL });
  await desk.seal();
  return desk.close();
}

function mids(folders: string[]) {
  const [{ fills }] = markedDays(new RecordSet(folders, 'practice'), [MONDAY]);
  return fills.map(({ marks }) => marks.map((mark) => (typeof mark === 'string' ? mark : mark.mid / 1e6)));
}

it('counts a fill once, with each mid that any workstation saw, and none in a halt', async () => {
  const [cut, whole] = [await recordedDay({ losesLink: true }), await recordedDay({ losesLink: false })];
  expect(mids([cut])).toEqual([[-0.52, -0.54, 'unknown', 'unknown']]);
  expect(mids([cut, whole])).toEqual([[-0.52, -0.54, -0.56, 'unknown']]);
  expect(mids([whole, cut])).toEqual(mids([cut, whole]));
});
