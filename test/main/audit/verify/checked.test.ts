import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import {
  checkedFacts,
  faultsInWords,
  howToCheck,
  reviewTitle,
} from '../../../../src/main/audit/reports/checked-words';
import { complianceReport } from '../../../../src/main/audit/reports/compliance';
import { FirmLog } from '../../../../src/main/storage/firm-log/firm-log';
import { firmLogPath } from '../../../../src/main/storage/firm-log/table';
import { RecordSet } from '../../../../src/main/storage/records/record-set';
import type { Fact } from '../../../../src/shared/audit/firm-log/fact';
import { runCommand } from '../../../support/run-command';
import { tempDir } from '../../../support/temp-dir';
import { MONDAY, openJournal, pathOf, START_US, TUESDAY, WEDNESDAY } from '../../storage/journal/support';
import { tamper } from '../../storage/journal/tamper';
import { ask, copyOf, THURSDAY, writeFolder } from './folder';
import { checkPeriod } from '../../../../src/main/audit/verify/period';

const original = mkdtempSync(join(tmpdir(), 'bestfive-'));
afterAll(() => rmSync(original, { recursive: true }));

async function records() {
  if (readdirSync(original).length === 0) await writeFolder(original);
  return copyOf(original);
}

async function reportOn(folder: string, date = MONDAY) {
  const request = { from: date, to: date, nowUs: START_US, officerDirs: [folder] };
  const report = await complianceReport(new RecordSet([folder], 'practice'), request);
  return {
    checked: Object.fromEntries(checkedFacts(report)),
    faults: faultsInWords(report),
    review: report.review.map(reviewTitle),
  };
}

async function isTicked(folder: string) {
  const line = (await ask(folder, 'overview', undefined)).review.find(({ kind }) => kind === 'signOff');
  return !!line && line.verified && !line.overtaken;
}

const exitOf = async (...args: string[]) => (await runCommand('verify', ...args)).status;
const EDIT_A_PRICE = "UPDATE entries SET fields = replace(fields, '-0.55', '-0.56')";

it('a backup names the practice profiles that it leaves out', async () => {
  const folder = await records();
  const profile = join(folder, 'profiles', 'gateway-test');
  mkdirSync(join(folder, 'profiles', 'unused'), { recursive: true });
  expect((await runCommand('backup', folder, tempDir())).out).not.toContain('Not copied');
  cpSync(await records(), profile, { recursive: true });
  expect((await runCommand('backup', folder, tempDir())).out).toContain(`Not copied: ${profile}. `);
});

describe('a report', () => {
  it('says that the first days are elsewhere, and finds them in the archive', async () => {
    const [folder, archive] = [await records(), tempDir()];
    await runCommand('backup', folder, archive);
    for (const date of [MONDAY, TUESDAY]) rmSync(pathOf(folder, date));
    const faultsIn = async (...folders: string[]) =>
      faultsInWords(
        await complianceReport(new RecordSet(folders, 'practice'), {
          from: MONDAY,
          to: WEDNESDAY,
          nowUs: START_US,
          officerDirs: [],
        }),
      );
    expect(await faultsIn(folder)).toEqual([
      expect.stringContaining(`up to ${TUESDAY} are not in this folder`),
    ]);
    expect(await faultsIn(folder, archive)).toEqual([]);
  });

  it('still calls a day that is missing from the middle broken', async () => {
    const folder = await records();
    rmSync(pathOf(folder, TUESDAY));
    expect((await reportOn(folder, TUESDAY)).faults).toEqual([
      expect.stringContaining(`${TUESDAY} are broken`),
    ]);
  });

  it('advises a key only where there is one', async () => {
    const folder = await records();
    const advice = async () =>
      howToCheck(await checkPeriod(new RecordSet([folder], 'practice'), { from: MONDAY, to: MONDAY }));
    expect(await advice()).toContain('--key FINGERPRINT --head');
    rmSync(join(folder, 'practice', 'journal'), { recursive: true });
    expect(await advice()).toContain('FOLDER --head HEAD');
  });

  it('says which files it checked, and how many it did not', async () => {
    const folder = await records();
    expect(await reportOn(folder)).toEqual({
      checked: {
        'Day files': expect.stringMatching(/^1 sealed; checked/),
        'Other days': expect.stringMatching(/2 sealed; checked/),
        'Firm log': expect.stringMatching(/^Intact; checked/),
        'Review journal': expect.stringMatching(/^Intact; checked/),
        'Not verified': expect.stringMatching(/^1 file of other days/),
      },
      faults: [],
      review: ['Signed off'],
    });
    expect([await exitOf(folder), await isTicked(folder)]).toEqual([0, true]);
  });

  it.each([
    ['its own file', MONDAY, EDIT_A_PRICE, 'Day files'],
    [
      'the later file of its exemption',
      WEDNESDAY,
      "UPDATE entries SET fields = replace(fields, '10:30', '16:30')",
      'Other days',
    ],
  ])('and a sign-off no longer vouch for a day once %s is edited', async (_, date, change, label) => {
    const folder = await records();
    expect(await isTicked(folder)).toBe(true);
    tamper(pathOf(folder, date), change);
    const { checked, faults, review } = await reportOn(folder);
    expect(checked[label]).toMatch(/1 broken; FAILED/);
    expect(faults).toEqual([expect.stringContaining(`${date} are broken`)]);
    expect(review).toEqual(['Signed off, and changed since']);
    expect([await exitOf(folder), await isTicked(folder)]).toEqual([1, false]);
  });

  it('notices that a seal was taken off the last file that it checks', async () => {
    const folder = await records();
    tamper(pathOf(folder, WEDNESDAY), 'DELETE FROM seal');
    expect((await reportOn(folder)).faults).toEqual([
      expect.stringContaining(`cut off after ${THURSDAY} began`),
    ]);
  });

  it('does not vouch for an edited review journal', async () => {
    const folder = await records();
    tamper(
      pathOf(join(folder, 'review'), MONDAY),
      "UPDATE entries SET fields = replace(fields, 'Looked', 'Glanced')",
    );
    const { checked, faults } = await reportOn(folder, TUESDAY);
    expect(checked['Review journal']).toMatch(/^Broken/);
    expect(faults).toContainEqual(expect.stringContaining('The review journal'));
    expect(await exitOf(folder)).toBe(1);
  });

  it.each([
    ['edited', (path: string) => tamper(path, "UPDATE facts SET author = 'T9'")],
    ['cut short', (path: string) => tamper(path, 'DELETE FROM facts WHERE position > 1')],
    ['gone', (path: string) => rmSync(path)],
  ])('does not vouch for a firm log that is %s', async (_, change) => {
    const folder = await records();
    change(firmLogPath(folder, 'practice'));
    expect((await reportOn(folder)).checked['Firm log']).toMatch(/^Broken/);
    expect(await exitOf(folder)).toBe(1);
  });
});

describe('a firm log that is chained anew', () => {
  function rewrite(folder: string, edit: (facts: Fact[]) => Fact[]) {
    const facts = new FirmLog(folder, 'practice').facts.all.map((fact) => ({ ...fact }));
    rmSync(firmLogPath(folder, 'practice'));
    rmSync(join(folder, 'practice', 'last-head'));
    const log = new FirmLog(folder, 'practice');
    log.merge(edit(facts));
    return log;
  }
  const replacing = (old: string, text: string) => (facts: Fact[]) =>
    JSON.parse(JSON.stringify(facts).replace(old, text));

  it.each([
    ['changes an exemption', replacing('10:30', '16:30'), 'disagrees with'],
    ['changes a note', replacing('Looked', 'Glanced'), 'disagrees with'],
    [
      'drops an exemption',
      (facts: Fact[]) => facts.filter(({ kind }) => kind !== 'exemption'),
      'lacks the fact',
    ],
  ])('is found out by the older file where it %s', async (_, edit, words) => {
    const folder = await records();
    rewrite(folder, edit);
    const { status, out } = await runCommand('verify', folder, '--json');
    expect([status, JSON.parse(out).faults]).toEqual([1, [expect.stringContaining(words)]]);
  });

  it('is found out by a seal that names its head', async () => {
    const folder = await records();
    const { journal } = await openJournal(folder);
    await journal.useDay(THURSDAY);
    await journal.seal({ late: true, firmLog: new FirmLog(folder, 'practice').head });
    await journal.close();
    expect(await exitOf(folder)).toBe(0);
    rewrite(folder, replacing('peers.csv', 'other.csv'));
    expect(await exitOf(folder)).toBe(1);
  });
});

it('no evidence pack is made from a fact whose file was edited', async () => {
  const folder = await records();
  tamper(pathOf(folder, WEDNESDAY), "UPDATE entries SET fields = replace(fields, '10:30', '16:30')");
  const out = tempDir();
  const { status, err } = await runCommand('evidence', folder, '--date', MONDAY, '--out', join(out, 'pack'));
  expect({ status, err }).toEqual({
    status: 2,
    err: expect.stringContaining(`${WEDNESDAY} holds facts about`),
  });
  expect(readdirSync(out)).toEqual([]);
});
