import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { controlEvents } from '../../src/main/audit/review/control-events';
import { insertFact } from '../../src/main/storage/database/facts';
import { FirmLog } from '../../src/main/storage/firm-log/firm-log';
import { RecordSet } from '../../src/main/storage/records/record-set';
import type { SchemeDay } from '../../src/shared/obligations/results';
import { AUTHOR, BILL, MONDAY, TUESDAY, workstation } from '../main/audit/records/scripted';
import { writeFolder } from '../main/audit/verify/folder';
import { START_US } from '../main/storage/journal/support';
import { runCommand } from '../support/run-command';
import { tempDir } from '../support/temp-dir';
import { push, reportOf } from './records';
import { connectTo, freshDatabase, query } from './support';

const TYPED = `=1+1'); DROP TABLE bestfive.facts; -- "$1" {a,b} \\ € 😀`;
const TRADE = { isin: BILL, side: 'buy', price: '-0.55', size: '25' } as const;

/** Both hear of every fill, and the first also books trades by telephone. */
async function tradingDesk(byTelephone: boolean) {
  const desk = await workstation();
  const fill = (time: string, tradeId: string) =>
    desk.report(time, { kind: 'fill', ...TRADE, tradeId, passive: true, marketMaking: true, ...AUTHOR });
  const phone = (tradeId: string, size = '25') => {
    desk.clock.advance(1);
    if (byTelephone)
      desk.record({
        kind: 'phoneTrade',
        ...TRADE,
        size,
        tradeId,
        counterparty: TYPED,
        agreedUs: START_US + 7,
        trader: 'T2',
      });
  };
  await desk.open(MONDAY);
  fill('09:30', 'confirmed');
  const settlement = { settlementDate: '2022-03-16', route: 'MT518', counterparty: null, account: 'A1' };
  desk.report('09:31', { kind: 'confirmation', tradeId: 'confirmed', ...settlement });
  fill('09:40', 'cancelled');
  for (const id of ['reported', 'mistaken', 'corrected']) phone(id);
  fill('09:50', 'reported');
  for (const tradeId of byTelephone ? ['mistaken', 'corrected'] : [])
    desk.record({ kind: 'phoneTradeWithdrawn', tradeId, isin: BILL, reason: 'Slip', trader: 'T2' });
  phone('corrected', '30');
  if (byTelephone) desk.record({ kind: 'link', state: 'down', reason: `${TYPED}\0` });
  await desk.seal();
  await desk.open(TUESDAY);
  desk.report('09:00', {
    kind: 'tradeCancelled',
    ...TRADE,
    tradeId: 'cancelled',
    date: MONDAY,
    cause: 'venue',
    reason: 'Error',
  });
  return desk.close();
}

describe("the warehouse's views", () => {
  it('list each trade once, as the export does, and each control event, with typed text as it was', async () => {
    const database = await freshDatabase();
    const folders = [await tradingDesk(false), await tradingDesk(true)];
    new FirmLog(folders[0], 'practice').append(
      { author: TYPED, recordedUs: START_US },
      { kind: 'openingPosition', from: MONDAY, body: { isin: BILL, nominal: '5', price: '100' } },
    );
    expect((await push(database.url, ...folders)).status).toBe(0);
    const reader = await database.login('warehouse', 'member');

    const exported: Record<string, string>[] = parse((await runCommand('export', 'trades', folders[1])).out, {
      columns: true,
    });
    const trades = await query(
      reader,
      `SELECT trade_id, to_char(time, 'YYYY-MM-DD"T"HH24:MI:SS.US"Z"') AS time, side, price::text, size::text, trader, status,
         coalesce(settlement_date::text, '') AS settlement_date FROM warehouse.trades ORDER BY time`,
    );
    expect(exported).toMatchObject(trades);
    expect(trades.map((it) => `${it.trade_id} ${it.size} ${it.status}`).sort()).toEqual([
      'cancelled 25 cancelled',
      'confirmed 25 done',
      'corrected 30 done',
      'reported 25 done',
    ]);
    expect(await query(reader, 'SELECT counterparty FROM warehouse.trades WHERE by_telephone')).toEqual([
      { counterparty: TYPED },
    ]);

    const events = controlEvents(new RecordSet(folders, 'practice'), { from: MONDAY, to: TUESDAY });
    expect(
      await query(reader, 'SELECT id, kind, what, actor FROM warehouse.control_events ORDER BY kind'),
    ).toEqual(
      events
        .map(({ id, kind, what, actor }) => ({ id, kind, what: what.replace('\0', '\uFFFD'), actor }))
        .sort((a, b) => a.kind.localeCompare(b.kind)),
    );
    expect(events.map(({ kind }) => kind).sort()).toEqual(['incident', 'position']);
    expect(await query(reader, 'SELECT author FROM warehouse.facts')).toEqual([{ author: TYPED }]);
  });

  it("give the report's figures, and say when a later fact has overtaken them", async () => {
    const [{ url }, folder] = [await freshDatabase(), await writeFolder()];
    await push(url, folder);
    const expectFigures = async () => {
      const { schemeDays } = await reportOf('--database', url);
      const rows = await query(
        url,
        `SELECT date, isin, scheme, ratio::float8, required_seconds::float8 AS "requiredSeconds", verdict, coverage,
           lower_bound AS "lowerBound" FROM warehouse.figures WHERE up_to_date ORDER BY date, isin COLLATE "C", scheme`,
      );
      const key = ({ date, isin, scheme }: SchemeDay) => date + isin + scheme;
      expect(schemeDays.sort((a: SchemeDay, b: SchemeDay) => (key(a) < key(b) ? -1 : 1))).toMatchObject(rows);
    };
    await expectFigures();
    const exemption = { date: TUESDAY, from: '09:00', to: '10:00', reason: 'Outage' };
    const [late] = new FirmLog(tempDir(), 'practice').append(
      { author: 'T1', recordedUs: START_US },
      { kind: 'exemption', from: TUESDAY, body: { id: 'late', state: 'accepted', exemption } },
    );
    await insertFact(await connectTo(url), late);
    expect(await query(url, 'SELECT DISTINCT date FROM warehouse.figures WHERE NOT up_to_date')).toEqual([
      { date: TUESDAY },
    ]);
    await push(url, folder);
    await expectFigures();
  });

  it('cannot be jammed by a row that they could not read', async () => {
    const database = await freshDatabase();
    const sql = await connectTo(await database.login('trader', 'trader'));
    const event = JSON.stringify({ id: 'x', date: MONDAY, atUs: 'noon' });
    await expect(sql.query('SELECT bestfive.take_control_events($1)', [[event]])).rejects.toThrow(/noon/);
    const figures = "INSERT INTO bestfive.figures (date, basis, scheme_days) VALUES ($1, '', $2)";
    await expect(sql.query(figures, [MONDAY, '[{"isin":"x","ratio":"all"}]'])).rejects.toThrow(/"all"/);
    const day = { mode: 'practice', date: MONDAY, chain: 'c', head: 'h', key: 'k', header: '{}' };
    await expect(sql.query("SELECT bestfive.take_day($1, '{}', '{}', '{}', '{}')", [day])).rejects.toThrow(
      /header/,
    );
  });

  it('are all in the manual, with every column', async () => {
    const manual = readFileSync('docs/database.md', 'utf8').split('\n');
    const columns = await query<{ view: string; name: string }>(
      (await freshDatabase()).url,
      "SELECT table_name::text AS view, column_name::text AS name FROM information_schema.columns WHERE table_schema = 'warehouse'",
    );
    const isListed = ({ view, name }: (typeof columns)[number]) =>
      manual.some((line) => line.includes(`\`${view}\``) && line.includes(`\`${name}\``));
    expect(columns.filter((column) => !isListed(column))).toEqual([]);
  });
});
