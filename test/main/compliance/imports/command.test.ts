import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ManualClock } from '../../../../src/main/base/clock';
import { HEADLESS_HOST } from '../../../../src/main/base/host';
import { recordImport } from '../../../../src/main/compliance/imports/record';
import { chosenLink } from '../../../../src/main/connectivity/links/chosen-link';
import { openTerminal } from '../../../../src/main/hosts/wiring/terminal';
import { inThreadPort } from '../../../../src/main/storage/journal/port';
import { SettingsStore } from '../../../../src/main/storage/settings-store';
import { importsTopic, withdrawImport } from '../../../../src/shared/compliance/imports/api';
import { changeRules, waitingListsTopic } from '../../../../src/shared/compliance/rule-changes/api';
import { periodsStatusTopic, periodsToDate } from '../../../../src/shared/compliance/standings/api';
import { statusTopic } from '../../../../src/shared/desk/api';
import { addDays } from '../../../../src/shared/market/dates';
import { terminalInstant } from '../../../../src/shared/market/time';
import { BUILT_IN_RULES } from '../../../../src/shared/rulebook/day-rules';
import { CASE_NAMES, expectedOfCase, expectFiguresOfCase, filesOfCase } from '../../../support/cases';
import { runCommand } from '../../../support/run-command';
import { tempDir } from '../../../support/temp-dir';
import { BOND, eventually, importText, quietRig } from '../standings/support';
import { STRATEGY } from '../../../support/schemes';

const LOG_HEAD = 'time,isin,bid,bid_size,ask,ask_size';
const quoteOn = (day: string, isin = BOND) => `${day} 09:00,${isin},100,10,100.05,10`;
const AMBIGUOUS = [LOG_HEAD, ...['01/03/2022', '02/03/2022', '03/03/2022'].map((day) => quoteOn(day))];

function fileOf(lines: string[], name = 'file.csv') {
  const path = join(tempDir(), name);
  writeFileSync(path, lines.join('\n'));
  return path;
}

/** The command line on one folder, which need not exist. */
function firmIn(dataDir = join(tempDir(), 'new')) {
  const json = async (...args: string[]) => {
    const { status, out, err } = await runCommand(...args, '--json');
    expect(status, err).toBe(0);
    return JSON.parse(out);
  };
  return {
    dataDir,
    import: (...args: string[]) => json('import', ...args, '--data-dir', dataDir),
    report: (...args: string[]) => json('report', dataDir, ...args),
    async refusal(...args: string[]) {
      const { status, out, err } = await runCommand('import', ...args, '--data-dir', dataDir);
      expect([status, out]).toEqual([2, '']);
      return err;
    },
  };
}

async function firmWith(name: string) {
  const firm = firmIn();
  for (const [type, path] of Object.entries(filesOfCase(name))) if (path) await firm.import(type, path);
  return firm;
}

/** The terminal as it starts on that folder. */
async function terminalOn(dataDir: string) {
  const clock = new ManualClock(terminalInstant('2023-01-10', '11:00'));
  const shared = { dataDir, clock, settings: new SettingsStore(dataDir), host: HEADLESS_HOST };
  const core = await openTerminal({ ...shared, ...chosenLink(shared), journalPort: inThreadPort() });
  onTestFinished(() => core.close());
  const context = core.registry.contextOf({});
  return {
    /** The terminal looks at the firm log each second, off its own thread. */
    polled: (check: () => void) => vi.waitFor(() => (clock.advance(1000), check()), { timeout: 30_000 }),
    call: ({ name }: { name: string }, params: object) => core.registry.handlers.get(name)(params, context),
    view: ({ name }: { name: string }) => core.registry.providers.get(name).view(context, ''),
  };
}

async function expectOnScreen(name: string, terminal: Awaited<ReturnType<typeof terminalOn>>) {
  const { days, groups, months } = expectedOfCase(name);
  expect(terminal.view(periodsStatusTopic).date).toBe(
    days
      .map(({ date }) => date)
      .sort()
      .at(-1),
  );
  for (const month of new Set<string>(days.map(({ date }) => date.slice(0, 7)))) {
    const view = await terminal.call(periodsToDate, { month });
    const hours = await terminal.call(periodsToDate, { month, scheme: STRATEGY });
    const rowOf = (isin: string, of = view) => of.instruments.find((row) => row.subject === isin);
    for (const { date, isin, commitments } of days.filter(({ date }) => date.startsWith(month)))
      expect(rowOf(isin).cells[date].certain).toBeCloseTo(commitments.ratio, 6);
    for (const { date, group, ratio } of groups.filter(({ date }) => date.startsWith(month)))
      expect(view.groups.find((row) => row.group === group).cells[date].certain).toBeCloseTo(ratio, 6);
    for (const { isin, compliantSeconds } of months.filter((row) => row.month === month))
      expect(rowOf(isin, hours).time.compliantSeconds).toBeCloseTo(compliantSeconds, 5);
  }
}

test.each(CASE_NAMES)('%s, imported into a new folder, is reported with its figures', async (name) => {
  expectFiguresOfCase(name, await (await firmWith(name)).report());
});

test.each(['size-difference'])(
  'the terminal shows %s, also after wrong imports have come and been withdrawn while it runs',
  async (name) => {
    const firm = await firmWith(name);
    const terminal = await terminalOn(firm.dataDir);
    expect(terminal.view(statusTopic)).toMatchObject({ mode: 'live', link: { state: 'none' }, warnings: [] });
    await expectOnScreen(name, terminal);
    const before = await firm.report();

    const [{ date, isin }] = expectedOfCase(name).days;
    const later = addDays(before.to, 7);
    const wrong = [
      await firm.import(
        'quotes',
        fileOf([LOG_HEAD, `${addDays(date, -1)} 09:00,${isin},,,,`, `${later} 09:00,${isin},,,,`]),
      ),
      await firm.import('peers', fileOf(['date,isin,participant,spread', `${date},${isin},X,0.01`])),
      await firm.import('exemptions', fileOf(['date,isin,from,to', `${date},,10:00,10:30`])),
      await firm.import('venue-report', fileOf(['date,isin,commitments_cap', `${date},${isin},0.01`])),
    ];
    await terminal.polled(() => expect(terminal.view(periodsStatusTopic).date).toBe(later));
    const view = await terminal.call(periodsToDate, { month: date.slice(0, 7) });
    expect(view.instruments.find((row) => row.subject === isin).cells[date].certain).toBe(0);

    await terminal.call(withdrawImport, { id: wrong[0].id, reason: 'Wrong desk' });
    for (const { id } of wrong.slice(1)) await firm.import('--withdraw', id, '--reason', 'Wrong desk');
    await terminal.polled(() =>
      expect(terminal.view(importsTopic).filter(({ withdrawn }) => withdrawn)).toHaveLength(4),
    );
    expect(await firm.report()).toEqual(before);
    await expectOnScreen(name, terminal);
  },
);

test('a log that takes over days of an earlier one says so', async () => {
  const firm = firmIn();
  const logOf = (day: string, isin?: string) => fileOf([LOG_HEAD, quoteOn(day, isin)]);
  const first = await firm.import('quotes', logOf('2022-03-01'));
  expect((await firm.import('quotes', logOf('2022-03-02'))).notes).toEqual([]);
  const { notes } = await firm.import('quotes', logOf('2022-03-01', 'BE0000345547'));
  expect(notes).toEqual([expect.stringContaining(`shares days with file.csv (${first.id}).`)]);
});

test("each venue's log is imported apart, and replaces only that venue's quotes", async () => {
  const firm = firmIn();
  const rows = (venue: string, from: string, to: string) => [
    `2022-03-01 ${from},${BOND},100,10,100.05,10,${venue}`,
    `2022-03-01 ${to},${BOND},,,,,${venue}`,
  ];
  const logOf = (...lines: string[][]) => fileOf([`${LOG_HEAD},venue`, ...lines.flat()]);
  const hours = async () => (await firm.report()).days.find(({ isin }) => isin === BOND).quotedSeconds / 3600;
  const both = logOf(rows('MTS', '09:00', '11:00'), rows('Eurex', '15:00', '16:00'));
  await firm.import('quotes', both, '--venue', 'MTS', '--venue', 'Eurex');
  const { id } = await firm.import('quotes', logOf(rows('BrokerTec', '10:00', '13:00')));
  expect(await hours()).toBe(5);
  await firm.import('quotes', logOf(rows('mts', '09:00', '09:30')));
  expect(await hours()).toBe(4.5);
  await firm.import('--withdraw', id, '--reason', 'Wrong desk');
  expect(await hours()).toBe(1.5);
});

describe('a file that is imported again', () => {
  test('adds nothing, whatever its name, unless it is read differently or was withdrawn', async () => {
    const firm = firmIn();
    const first = await firm.import('quotes', fileOf(AMBIGUOUS), '--date-order', 'month-first');
    expect(first.notes).toEqual([expect.stringContaining('41 working days without rows')]);
    const again = await firm.import('quotes', fileOf(AMBIGUOUS, 'copy.csv'), '--date-order', 'month-first');
    expect(again).toMatchObject({ id: first.id, duplicate: true });

    const right = await firm.import('quotes', fileOf(AMBIGUOUS), '--date-order', 'day-first');
    expect(right).toMatchObject({ duplicate: false, notes: [expect.stringContaining(first.id)] });
    await firm.import('--withdraw', first.id, '--reason', 'Read month first');
    expect(await firm.report()).toMatchObject({ from: '2022-03-01', to: '2022-03-03' });
    expect(await firm.import('--list')).toMatchObject([
      { id: right.id, type: 'quotes', file: 'file.csv', rows: 3, sha256: first.sha256, withdrawn: null },
      { id: first.id, from: '2022-01-03', withdrawn: { reason: 'Read month first' } },
    ]);

    await firm.import('--withdraw', right.id, '--reason', 'By mistake');
    const back = await firm.import('quotes', fileOf(AMBIGUOUS), '--date-order', 'day-first');
    expect(back).toMatchObject({
      duplicate: false,
      notes: [expect.stringContaining('withdrawn: By mistake')],
    });
  });
});

test('bad input is named, and leaves no folder behind', async () => {
  const firm = firmIn();
  const log = (...rows: string[]) => fileOf([LOG_HEAD, quoteOn('2022-03-01'), ...rows]);
  expect(await firm.refusal('quotes', log(quoteOn('2099-01-05')))).toContain(
    'line 3, column time: 2099-01-05 is in the future',
  );
  expect(await firm.refusal('quotes', log(quoteOn('2020-01-06')))).toContain('no rulebook covers 2020-01-06');
  expect(await firm.refusal('quotes', fileOf(AMBIGUOUS))).toContain('--date-order');
  expect(await firm.refusal('quotes', 'absent.csv')).toContain('absent.csv: there is no such file');
  expect(await firm.refusal('rulebook', log())).toContain('this is not JSON');
  expect(await firm.refusal('quotes')).toContain('Name a kind and a file');
  expect(existsSync(firm.dataDir)).toBe(false);

  const { id } = await firm.import('quotes', log());
  expect(await firm.refusal('--withdraw', id)).toContain('--reason');
  expect(await firm.refusal('--withdraw', 'other', '--reason', 'Why')).toContain('no import "other"');
  await firm.import('--withdraw', id, '--reason', 'Why');
  expect(await firm.refusal('--withdraw', id, '--reason', 'Why')).toContain('already withdrawn');
});

test('a list governs the imported days, in whichever order they came, until it is withdrawn', async () => {
  const firm = firmIn();
  await firm.import('quotes', fileOf([LOG_HEAD, quoteOn('2022-03-01')]));
  const listed = async () => (await firm.report()).groups.find(({ group }) => group === 'FI-RFG').instruments;
  const all = await listed();
  const list = fileOf([
    'isin,description,segment,class,coupon,maturity,min_size',
    `${BOND},RFGB,FI,RFG,0,2031-10-22,10`,
  ]);
  const { id } = await firm.import('instruments', list);
  expect([all > 1, await listed()]).toEqual([true, 1]);
  await firm.import('--withdraw', id, '--reason', 'Not ours');
  expect(await listed()).toBe(all);
});

test('a rulebook is imported once, and stays while an import needs it', async () => {
  const firm = firmIn();
  const earlier = { ...BUILT_IN_RULES.rulebooks[0], id: 'own', validFrom: '2021-06-01' };
  const file = fileOf([JSON.stringify(earlier)], 'own.json');
  const { id } = await firm.import('rulebook', file);
  expect(await firm.import('rulebook', file)).toMatchObject({ id, duplicate: true });
  const log = await firm.import('quotes', fileOf([LOG_HEAD, quoteOn('2021-06-29'), quoteOn('2021-07-01')]));
  expect((await firm.report()).days.at(-1).rulebook).toBe(BUILT_IN_RULES.rulebooks[0].id);
  expect(await firm.refusal('--withdraw', id, '--reason', 'Wrong')).toContain(
    `First withdraw import ${log.id}`,
  );
  for (const each of [log.id, id]) await firm.import('--withdraw', each, '--reason', 'Wrong');
});

test('the report of a firm with files only is not called simulated', async () => {
  const { dataDir } = await firmWith('size-difference');
  const out = join(tempDir(), 'report.csv');
  const printed = await runCommand('report', dataDir);
  expect((await runCommand('report', dataDir, '--out', out)).status).toBe(0);
  expect(printed.out + readFileSync(out, 'utf8')).not.toMatch(/simulated|practice/i);
  expect((await runCommand('verify', dataDir)).status).toBe(0);
});

test("a practice folder takes the file among its own records, by the practice market's clock", async () => {
  const rig = await quietRig('2022-03-04');
  await rig.core.flush();
  const firm = firmIn(rig.core.dataDir);
  expect(await firm.refusal('quotes', fileOf([LOG_HEAD, quoteOn('2022-03-07')]))).toContain(
    'latest day here is 2022-03-04',
  );
  const { id, mode } = await firm.import('quotes', fileOf([LOG_HEAD, quoteOn('2022-03-01')]));
  expect(mode).toBe('practice');
  rig.core.firmLog.refresh();
  await eventually(() => expect(rig.view(importsTopic)).toMatchObject([{ id }]));
});

test('imports that pass the day left on the desk make it a past day on screen', async () => {
  const rig = await quietRig('2022-03-04');
  const quotes = { [BOND]: [] };
  const untilUs = terminalInstant('2022-03-09', '00:00');
  const file = {
    type: 'quotes',
    name: 'log.csv',
    sha256: '',
    options: {},
    from: '2022-03-08',
    to: '2022-03-08',
    rows: 1,
  } as const;
  recordImport(rig.core.firmLog, rig.core.author, file, [
    { kind: 'quotes', from: file.from, body: { untilUs, quotes } },
  ]);
  const { instruments } = await rig.call(periodsToDate, { month: '2022-03', scheme: STRATEGY });
  const { cells, time: month } = instruments.find(({ subject }) => subject === BOND);
  expect(cells['2022-03-08'].verdict).toBe('missed');
  expect([cells['2022-03-04'].open, month.daysLeft]).toEqual([undefined, 17]);
});

test('a list that is adopted on screen is an import like any other', async () => {
  const rig = await quietRig('2022-03-04');
  await importText(
    rig,
    'instruments',
    ['isin,description,segment,class,coupon,maturity,min_size', `${BOND},RFGB,FI,RFG,0,2031-10-22,10`],
    { validFrom: '2022-03-07' },
  );
  const draft = { type: 'lists', lists: rig.view(waitingListsTopic) } as const;
  await rig.call(changeRules, { draft, reason: 'From the venue' });
  const [list] = rig.view(importsTopic);
  expect(list).toMatchObject({ type: 'instruments', file: 'instruments.csv', from: '2022-03-07', rows: 1 });
  await rig.call(withdrawImport, { id: list.id, reason: 'Wrong list' });
  expect(rig.core.firmLog.facts.ruleChanges).toEqual([]);
});
