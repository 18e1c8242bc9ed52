import { describe, expect, it } from 'vitest';
import bonds from '../../../../resources/practice/bonds.json';
import { samplesOn } from '../../../../src/main/compliance/history/calibration';
import { isFirstStart } from '../../../../src/main/hosts/practice/first-start';
import { lacksPastQuarter, pastQuarterJob } from '../../../../src/main/hosts/practice/past-quarter';
import {
  latestTradingDay,
  newIssues,
  openingFacts,
  venueAuthor,
} from '../../../../src/main/hosts/practice/todays-market';
import { FirmLog } from '../../../../src/main/storage/firm-log/firm-log';
import { FirmDay } from '../../../../src/main/storage/records/firm-day';
import { RecordSet } from '../../../../src/main/storage/records/record-set';
import { blanksOf } from '../../../../src/shared/compliance/rule-changes/supplied';
import { checkLibrary, hasValidCheckDigit } from '../../../../src/shared/compliance/rule-changes/validate';
import { obligationsOn } from '../../../../src/shared/obligations/obligation';
import { faultsOf } from '../../../../src/shared/rulebook/faults';
import { listingsOn } from '../../../../src/shared/rulebook/listing';
import { Random } from '../../../../src/venue/random';
import { Curve } from '../../../../src/venue/simulation/curve';
import { tempDir } from '../../../support/temp-dir';

const FIRST = '2026-12-23';
const AUTHOR = venueAuthor(1, FIRST);

function begun() {
  const log = new FirmLog(tempDir(), 'practice');
  log.append(AUTHOR, ...openingFacts(log.facts, FIRST));
  return log;
}

const assignedOn = (log: FirmLog, date: string) =>
  listingsOn(log.facts.rulesOn(date)).filter(({ instrument }) => instrument.assigned !== false);

describe("today's practice market", () => {
  it.each([
    ['2026-12-22', '2026-12-22'],
    // Denmark is closed on Christmas Eve.
    ['2026-12-25', '2026-12-23'],
    ['2027-01-10', '2027-01-08'],
    ['2001-01-01', '2026-03-12'],
  ])('on %s opens on %s', (today, expected) => expect(latestTradingDay(today)).toBe(expected));

  it('has five countries, yields near the published ones, and no blank term', () => {
    const log = begun();
    const listings = assignedOn(log, FIRST);
    expect([...new Set(listings.map(({ issuer }) => issuer))].sort()).toEqual(['BE', 'DE', 'DK', 'FI', 'IT']);
    const curve = new Curve(new Random(1), undefined, true);
    for (const listing of listings) {
      const real = bonds.bonds.find(({ isin }) => isin === listing.isin);
      expect(listing.instrument.description.startsWith('SIM ')).toBe(!real);
      if (real?.yieldPct)
        expect(Math.abs(listing.yieldOf(curve.fairValue(listing)) - real.yieldPct)).toBeLessThan(0.25);
    }
    const [, ...added] = log.facts.rulesOn(FIRST).rulebooks;
    expect(added.map(({ title }) => title.includes('simulated'))).toEqual([true, true]);
    expect(added.flatMap((it) => [...blanksOf(it), ...faultsOf(it)])).toEqual([]);
    expect(new FirmLog(log.dataDir, 'live').facts.all).toEqual([]);
  });

  it('never runs out, and issues each list once', () => {
    const log = begun();
    const count = assignedOn(log, FIRST).length;
    expect(newIssues(log.facts, FIRST)).toEqual([]);
    for (const date of ['2027-09-30', '2036-06-30', '2060-03-31', '2126-10-01']) {
      log.append(AUTHOR, ...newIssues(log.facts, date));
      const isins = assignedOn(log, date).map(({ isin }) => isin);
      expect(new Set(isins.filter(hasValidCheckDigit)).size).toBe(count);
      expect(newIssues(log.facts, date)).toEqual([]);
    }
    checkLibrary(log.facts.library(), FIRST);
  });

  it("leaves alone a group that has the user's list, and a folder that began on the built-in one", () => {
    const log = begun();
    const olo = assignedOn(log, FIRST).findLast((it) => it.group === 'BE-OLO')?.instrument;
    const lists = [{ validFrom: '2027-02-01', source: 'ours.csv', instruments: olo ? [olo] : [] }];
    log.append(AUTHOR, {
      kind: 'ruleChange',
      from: FIRST,
      body: { change: { type: 'lists', lists }, reason: 'Ours' },
    });
    log.append(AUTHOR, ...newIssues(log.facts, '2028-02-01'));
    expect(assignedOn(log, '2028-02-01').filter((it) => it.group === 'BE-OLO')).toHaveLength(1);
    expect(newIssues(new FirmLog(tempDir(), 'practice').facts, FIRST)).toEqual([]);
  });

  it('has a past that is settled, agrees with its reports, and calibrates the estimate', async () => {
    const log = begun();
    const { dataDir } = log;
    const date = '2026-12-22';
    expect([isFirstStart(dataDir, log.facts), lacksPastQuarter(log.facts)]).toEqual([true, true]);
    for (let start = 0; start < 2; start++)
      await pastQuarterJob.run({ dataDir, author: AUTHOR, seed: 1, dates: [date] }, () => {});
    log.refresh();
    expect([log.facts.imports().length, lacksPastQuarter(log.facts)]).toEqual([2, false]);

    const records = new RecordSet([dataDir], 'practice');
    const days = new FirmDay(records, date).figures();
    expect(days.filter((it) => it.verdict === 'undetermined' || it.source !== 'import')).toEqual([]);
    expect(days.filter((it) => it.verdict === 'met').length / days.length).toBeGreaterThan(0.8);
    for (const { venue, ratio } of days)
      if (venue?.ratio !== undefined) expect(venue.ratio).toBeCloseTo(ratio, 5);

    const formulas = obligationsOn(log.facts.rulesOn(FIRST)).filter(
      (it) => it.scheme.cap.formula !== 'fixed',
    );
    const samples = samplesOn(records, date);
    expect(samples.filter((it) => it.published && it.readings.length > 0)).toHaveLength(formulas.length);
  });
});
