// A data folder written by a release must open whole. Later versions may add fields and columns, but change none.
import { parse } from 'csv-parse/sync';
import { cpSync, readFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { describe, expect, it } from 'vitest';
import { recordsOverview } from '../../src/shared/audit/records/api';
import { rulesInForce } from '../../src/shared/compliance/rule-changes/api';
import { exemptionsTopic, periodsToDate } from '../../src/shared/compliance/standings/api';
import { enterQuote } from '../../src/shared/desk/api';
import { othersMid } from '../../src/shared/desk/others-book';
import { HOUR_US } from '../../src/shared/market/time';
import { positionsTopic } from '../../src/shared/trading/positions/api';
import { certificationTopic } from '../../src/shared/trading/quoting/api';
import { LIMIT_REFUSAL } from '../../src/shared/trading/risk/api';
import { present } from '../support/present';
import { rigFor } from '../support/rig';
import { runCommand } from '../support/run-command';
import { tempDir } from '../support/temp-dir';

const RELEASE = join(__dirname, '../fixtures/releases/c25e4e8');
const [EXEMPTED, HELD, OLO, NEW_ISSUE] = ['FI4000278551', 'FI4000507231', 'BE0000352618', 'FI4000523238'];
const EXPORTS = ['quotes', 'orders', 'trades', 'venue-report', 'peers', 'exemptions'];

interface VerifiedDay {
  path: string;
  state: string;
  head: string;
  fingerprint: string;
}

const expected = (name: string) => readFileSync(join(RELEASE, 'expected', name), 'utf8');
const REPORT = JSON.parse(expected('report.json'));
const VERIFICATION: { days: VerifiedDay[] } = JSON.parse(expected('verify.json'));
const SEALED = VERIFICATION.days.filter(({ state }) => state === 'sealed');

function copyOfFolder() {
  const dataDir = join(tempDir(), 'data');
  cpSync(join(RELEASE, 'data'), dataDir, { recursive: true });
  return dataDir;
}

async function outputOf(...args: string[]) {
  const { status, out, err } = await runCommand(...args);
  expect({ status, err }).toEqual({ status: 0, err: '' });
  return out;
}

/** With paths as the release printed them, from the folder above the data. */
async function verificationOf(dataDir: string, ...options: string[]) {
  return JSON.parse(await outputOf('verify', dataDir, '--json', ...options), (name, value) =>
    name === 'path' ? relative(join(dataDir, '..'), value).replaceAll(sep, '/') : value,
  );
}

async function expectReleasedExport(name: string, ...args: string[]) {
  const released: string[][] = parse(expected(`${name}.csv`));
  const rows: string[][] = parse(await outputOf('export', name, ...args));
  // A program may read columns by position, so new ones can only follow the released ones.
  expect(rows.map((row) => row.slice(0, released[0].length))).toEqual(released);
}

function expectSealedFilesUnchanged(dataDir: string) {
  const changed = SEALED.filter(
    ({ path }) => !readFileSync(join(dataDir, '..', path)).equals(readFileSync(join(RELEASE, path))),
  );
  expect(SEALED).toHaveLength(4);
  expect(changed).toEqual([]);
}

describe('the commands, on the folder of release c25e4e8', () => {
  it.each([[[]], [['--refold']]])('report its figures (options: %j)', async (options) => {
    const dataDir = copyOfFolder();
    expect(JSON.parse(await outputOf('report', dataDir, '--json', ...options))).toMatchObject(REPORT);
    expectSealedFilesUnchanged(dataDir);
  });

  it.each(EXPORTS)('export its %s', (name) => expectReleasedExport(name, copyOfFolder()));

  it('verify its evidence pack', async () => {
    const pack = join(tempDir(), 'pack');
    cpSync(join(RELEASE, 'pack'), pack, { recursive: true });
    expect(await outputOf('verify', pack)).toContain(
      'were worked out again from the sealed entries, and agree',
    );
  });

  it('verify it', async () => {
    expect(await verificationOf(copyOfFolder())).toMatchObject(VERIFICATION);
  });
});

describe('the terminal, on the folder of release c25e4e8', () => {
  async function openNextDay() {
    const dataDir = copyOfFolder();
    const venue = { date: '2022-03-21', scenario: { takers: false, activity: 0.05 } };
    const rig = await rigFor([EXEMPTED, HELD, OLO], { dataDir, venue });
    await rig.runTo('09:00', HOUR_US);
    return { rig, dataDir };
  }

  it('continues its chain, and changes no sealed file and no figure', async () => {
    const { rig, dataDir } = await openNextDay();
    await rig.restart();

    expectSealedFilesUnchanged(dataDir);
    const { fingerprint, head } = present(SEALED.at(-1));
    const { ok, days } = await verificationOf(dataDir, '--key', fingerprint, '--head', head);
    expect(ok).toBe(true);
    expect(days).toMatchObject([
      ...SEALED,
      { date: '2022-03-18', state: 'sealed', late: true },
      { date: '2022-03-21', state: 'unsealed' },
    ]);

    const released = [dataDir, '--to', REPORT.to];
    expect(JSON.parse(await outputOf('report', ...released, '--json'))).toMatchObject(REPORT);
    for (const name of EXPORTS) await expectReleasedExport(name, ...released);
  });

  it('keeps its rules, exemptions and sign-off in force', async () => {
    const { rig } = await openNextDay();

    const rules = present(await rig.call(rulesInForce, {}));
    expect(rules).toMatchObject({
      date: '2022-03-21',
      readings: { sizeDifferenceBase: 'larger' },
      rulebooks: [{ schemes: [{ pass: { marks: { 'FI-RFG': '0.85' } } }, {}] }],
    });
    const obligated = rules.instruments.filter(({ status }) => status === 'Obligated');
    expect(obligated.map(({ isin }) => isin).sort()).toEqual([OLO, EXEMPTED, HELD, NEW_ISSUE]);
    expect(await rig.call(rulesInForce, { date: '2022-03-14' })).toMatchObject({
      readings: { sizeDifferenceBase: 'smaller' },
      rulebooks: [{ schemes: [{ pass: { marks: { 'FI-RFG': '0.75' } } }, {}] }],
    });
    const { groups } = await rig.call(periodsToDate, { month: '2022-03' });
    expect(groups.find(({ group }) => group === 'FI-RFG')).toMatchObject({ ratio: { passMark: 0.85 } });

    const exemptions = present(rig.view(exemptionsTopic));
    const on = (date: string) => exemptions.filter(({ exemption }) => exemption.date === date);
    expect(on('2022-03-14')).toMatchObject([
      {
        state: 'accepted',
        exemption: { isin: EXEMPTED, from: '12:00', to: '16:00' },
        steps: [
          { state: 'proposed' },
          { state: 'notified', note: 'Simulated notice to the venue' },
          { state: 'accepted', note: 'Simulated acceptance by the venue' },
        ],
      },
    ]);
    expect(on('2022-03-15')).toMatchObject([{ state: 'accepted', exemption: { isin: OLO } }]);
    expect(on('2022-03-16')).toMatchObject([{ state: 'proposed' }]);

    const { review, warnings } = await rig.call(recordsOverview, {});
    expect(warnings).toEqual([]);
    expect(review).toMatchObject([
      { kind: 'note', date: '2022-03-16', officer: 'OFFICER1', text: 'The gap is filled from the quote log' },
      { kind: 'signOff', date: '2022-03-14', officer: 'OFFICER1', overtaken: false },
    ]);
  });

  it('keeps its size limit, certificate and position in force', async () => {
    const { rig } = await openNextDay();

    const mid = present(othersMid(rig.desk, OLO)) / 1e6;
    const prices = { bid: (mid - 0.2).toFixed(2), ask: (mid + 0.2).toFixed(2) };
    const quote = (size: string) =>
      rig.call(enterQuote, {
        isin: OLO,
        quoteId: 'q',
        ...prices,
        bidSize: size,
        askSize: size,
        marketMaking: true,
      });
    await expect(quote('12.5')).rejects.toThrow(LIMIT_REFUSAL);
    await quote('10');
    expect(rig.desk.liveQuotes(OLO)).toHaveLength(1);

    const certification = present(rig.view(certificationTopic));
    expect(certification).toMatchObject({
      algorithm: 'AUTO1',
      // A certificate covers one version of the terminal.
      certified: certification.version === '0.1.0',
      certificates: [{ algorithm: 'AUTO1', version: '0.1.0', approver: 'RISK1', trader: 'TRD2' }],
    });

    const trades: Record<string, string>[] = parse(expected('trades.csv'), { columns: true });
    const nominal = trades
      .filter(({ isin }) => isin === HELD)
      .reduce((held, { side, size }) => held + (side === 'buy' ? 1 : -1) * Number(size), 25);
    const bonds = present(rig.view(positionsTopic)).flatMap((currency) => currency.bonds);
    expect(bonds.find(({ isin }) => isin === HELD)).toMatchObject({ nominal: String(nominal) });
  });
});
