import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Desk } from '../../../../src/shared/desk/desk';
import { terminalInstant } from '../../../../src/shared/market/time';
import { BUILT_IN_RULES, rulesOn } from '../../../../src/shared/rulebook/day-rules';
import { runCommand } from '../../../support/run-command';
import { tempDir } from '../../../support/temp-dir';
import { pathOf } from '../../storage/journal/support';
import {
  BILL,
  billOf,
  exemption,
  HOUR,
  MONDAY,
  quotedDays,
  TUESDAY,
  WEDNESDAY,
  workstation,
} from './scripted';

describe('a period from records', () => {
  it('comes from the summaries, and equals a fold of every entry', async () => {
    const folder = await (
      await quotedDays({ [MONDAY]: ['09:00', '15:00'], [TUESDAY]: ['08:00', '12:00'] })
    ).close();
    const apply = vi.spyOn(Desk.prototype, 'apply');
    onTestFinished(() => apply.mockRestore());
    const kept = billOf([folder]);
    expect(apply).not.toHaveBeenCalled();
    expect(kept.days.map((day) => day.strategy.compliantSeconds)).toEqual([6 * HOUR, 3 * HOUR]);
    expect(kept.month).toMatchObject({ verdict: 'met', partial: true, coverage: 'complete' });
    expect(billOf([folder], { refold: 'all' })).toEqual(kept);
    expect(apply).toHaveBeenCalled();
  });

  it('leaves a day without records, and the rest of a day in progress, undetermined', async () => {
    const desk = await quotedDays({ [MONDAY]: ['09:00', '10:00'] });
    await desk.open(WEDNESDAY);
    desk.quote('09:00');
    desk.receive('11:00', { kind: 'confirmed' });
    const { days, month } = billOf([await desk.close()]);
    expect(days).toMatchObject([
      { quotedSeconds: HOUR, unobservedSeconds: 0 },
      { source: 'none', unobservedSeconds: 7.5 * HOUR, commitments: { verdict: 'undetermined' } },
      { quotedSeconds: 2 * HOUR, unobservedSeconds: 5.5 * HOUR },
    ]);
    expect(month?.verdict).toBe('undetermined');
  });

  it('applies an exemption that was accepted after the seal, until it is withdrawn', async () => {
    const desk = await quotedDays({ [MONDAY]: ['09:00', '13:00'] });
    desk.record(exemption(MONDAY, 'accepted'));
    await desk.open(TUESDAY);
    await desk.seal();
    expect(billOf([desk.dataDir]).days[0]).toMatchObject({
      quotedSeconds: 2.5 * HOUR,
      strategy: { requiredSeconds: 3.4 * HOUR },
    });
    desk.record(exemption(MONDAY, 'withdrawn'));
    expect(billOf([await desk.close()]).days[0]).toMatchObject({ quotedSeconds: 4 * HOUR, exemptSeconds: 0 });
  });

  it("lets an imported log, or the venue's figures, stand in for a day", async () => {
    const desk = await quotedDays({ [WEDNESDAY]: ['09:00', '10:00'] });
    const by = { file: 'f.csv', trader: 'T1' };
    desk.record({
      kind: 'reportImported',
      date: MONDAY,
      rows: [{ isin: BILL, quotedSeconds: '9000', ratio: '0.5' }],
      ...by,
    });
    const log = {
      id: TUESDAY,
      date: TUESDAY,
      untilUs: terminalInstant(TUESDAY, '23:00'),
      rules: rulesOn(BUILT_IN_RULES, TUESDAY),
    };
    desk.record({
      kind: 'logImported',
      ...log,
      ...by,
      quotes: { [BILL]: [[terminalInstant(TUESDAY, '14:30'), 'q', true, [-550_000, 1e8], [-600_000, 1e8]]] },
    });
    expect(billOf([await desk.close()]).days).toMatchObject([
      {
        source: 'venue',
        quotedSeconds: 9000,
        commitments: { ratio: 0.5 },
        strategy: { compliantSeconds: 0, possibleSeconds: 9000 },
      },
      { source: 'import', quotedSeconds: 2 * HOUR, coverage: 'complete' },
      { source: 'quotes', quotedSeconds: HOUR },
    ]);
  });

  it('says so when a file is damaged, and calls its day unobserved', async () => {
    const folder = await (
      await quotedDays({ [MONDAY]: ['09:00', '15:00'], [TUESDAY]: ['09:00', '15:00'] })
    ).close();
    writeFileSync(pathOf(folder, MONDAY), 'no database'.repeat(100));
    expect(billOf([folder], { from: MONDAY }).days.map((day) => day.source)).toEqual(['none', 'quotes']);
    expect(await runCommand('report', folder)).toMatchObject({
      status: 0,
      err: expect.stringContaining('is damaged'),
    });
  });
});

describe('several workstations', () => {
  it('count a moment that both quoted once, even under one quote id', async () => {
    const first = await (await quotedDays({ [MONDAY]: ['09:00', '12:00'] })).close();
    const second = await (
      await quotedDays({ [MONDAY]: ['11:00', '14:00'], [TUESDAY]: ['09:00', '10:00'] })
    ).close();
    expect(billOf([first, second]).days).toMatchObject([
      { quotedSeconds: 5 * HOUR, coverage: 'complete', commitments: { ratio: 1 } },
      { quotedSeconds: HOUR, coverage: 'complete' },
    ]);
    const copy = tempDir();
    cpSync(first, copy, { recursive: true });
    expect(billOf([first, copy, first])).toEqual(billOf([first]));
  });

  it('leave unobserved only what none of them saw', async () => {
    const withGap = async (from: string, to: string) => {
      const desk = await workstation();
      await desk.open(MONDAY);
      desk.receive(from, { kind: 'confirmed' });
      desk.receive(to, { kind: 'gap', reason: 'Lost' });
      desk.snapshot(to);
      await desk.seal();
      return desk.close();
    };
    const folders = [await withGap('10:00', '12:00'), await withGap('11:00', '15:00')];
    expect(billOf(folders).days[0].unobservedSeconds).toBe(HOUR);
    expect(billOf(folders, { refold: 'rows' })).toEqual(billOf(folders));
  });
});

it('`evaluate` on the exports equals `report`', async () => {
  const desk = await quotedDays({ [MONDAY]: ['08:30', '15:00'] });
  desk.record(exemption(MONDAY, 'accepted'));
  await desk.open(TUESDAY);
  desk.quote('09:00');
  desk.quote('10:00', { state: 'suspended', cause: 'suspended' });
  desk.quote('11:00', { cause: 'resumed' });
  desk.quote('12:00', { quoteId: 'other', marketMaking: false });
  desk.quote('12:30', {
    isin: 'BE0000352618',
    bid: { price: '95', size: '10' },
    ask: { price: '95.2', size: '10' },
  });
  await desk.seal([{ isin: 'BE0000352618', commitmentsCap: '2.5', strategyCap: '3.1', ratio: '1' }]);
  const other = await (await quotedDays({ [TUESDAY]: ['10:15', '10:30'] })).close();
  const folders = [await desk.close(), other];
  const file = async (name: string) => {
    const path = join(desk.dataDir, `${name}.csv`);
    writeFileSync(path, (await runCommand('export', name, ...folders)).out);
    return path;
  };
  const inputs = [
    await file('quotes'),
    '--venue-report',
    await file('venue-report'),
    '--exemptions',
    await file('exemptions'),
  ];
  const evaluated = await runCommand('evaluate', ...inputs, '--json');
  expect(evaluated.err).toBe('');
  expect(JSON.parse((await runCommand('report', ...folders, '--json')).out)).toEqual({
    ...JSON.parse(evaluated.out),
    notes: [],
  });
  expect(billOf(folders).days[1].quotedSeconds).toBe(6.75 * HOUR);
});
