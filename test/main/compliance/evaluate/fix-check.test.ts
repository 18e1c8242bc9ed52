import { expect, test } from 'vitest';
import { evaluate } from '../../../../src/main/compliance/evaluate/evaluate';
import { fixCheck } from '../../../../src/main/compliance/evaluate/fix-check';
import { formatFixCheck } from '../../../../src/main/hosts/cli/fix-check-text';
import { fixTagsOption } from '../../../../src/main/hosts/cli/fix-options';
import { fixLog, OLO, QUOTE } from '../../../support/fix-log';
import { fileOf, samplePath } from '../files/support';

const CANCELLED = ['> 10:00 35=Z|117=C1|298=4', '< 10:00 35=AI|117=C1|297=4'];

test('it says what was read, passed over and not understood, goes on past a fault, and shows no password', () => {
  const check = fixCheck(
    fixLog(
      '> 07:00 35=A|554=hunter2',
      `${QUOTE}|64=20220317|9010=x`,
      '< 08:00 35=AI|117=Q1|297=0',
      `> 08:30 35=S|117=Q2|48=${OLO}|132=dear|134=5000000`,
      '< 08:30 35=AI|117=Q2|297=0',
      '< 08:40 35=U7|117=Q1',
      `< 08:50 35=X|268=1|279=1|269=0|48=${OLO}|290=3|271=1`,
      '< 09:00 35=AI|117=Q1|297=99',
      ...CANCELLED,
    ),
  );
  expect(check.figures).toEqual([
    { date: '2022-03-15', isin: OLO, quotedSeconds: 3600, undeterminedSeconds: 3600 },
  ]);
  expect(check.faults).toEqual([
    expect.stringMatching(/line 5.*tag 132/),
    expect.stringMatching(/line 7.*position 3/),
  ]);
  expect(check.findings).toContainEqual(
    expect.objectContaining({ finding: 'unknownStatus', effect: 'undetermined', firstLine: 8 }),
  );
  const quotes = check.messages.find(({ type }) => type === 'S');
  expect(quotes?.fields.filter(({ read }) => !read).map(({ tag }) => tag)).toEqual([64, 9010]);
  const text = formatFixCheck(check);
  expect(text).toMatch(/U7 +1 +passed over[^]*SettlDate \(64\) in 35=S is passed over; assumes/);
  expect(text + JSON.stringify(check)).not.toContain('hunter2');
});

test('the tags that it proposes score the log', () => {
  const bill = 'BE0312782544';
  const log = fixLog(
    `> 08:00 35=S|117=Q1|453=1|448=ANNE|452=36|55=BTC1|454=1|455=${bill}|456=4|632=-0.55|634=-0.57|134=15000|135=15000|5003=Y`,
    '< 08:00 35=AI|117=Q1|55=BTC1|297=0',
    '< 09:00 35=AI|55=BTC1|297=6',
  );
  const { tags, sessions } = fixCheck(log).profile;
  expect(sessions).toMatchObject([{ senderCompId: 'DESK', targetCompId: 'VENUE', version: 'FIX.4.4' }]);
  expect(tags).toEqual({
    ...{ trader: 'party:36', algorithm: '', marketMaking: '5003=Y', instrument: 'symbol' },
    ...{ instrumentCodes: { [bill]: 'BTC1' }, sizeUnit: 'thousands', yieldUnit: 'percent' },
  });
  expect(evaluate(log, { fixTags: tags }).days.find(({ isin }) => isin === bill)?.quotedSeconds).toBe(3600);
});

test('a file with no FIX in it is refused', () => {
  expect(() => fixCheck(samplePath('quotes.csv'))).toThrow('no FIX message');
  expect(() => fixCheck(fileOf('a,b\n1,2\n'))).toThrow('no FIX message');
});

test('a finding names its file', () => {
  const files = [fixLog(`${QUOTE}|537=0`), fixLog('< 08:00 35=AI|117=Q1|297=0', ...CANCELLED)];
  expect(fixCheck(files).findings).toMatchObject([{ finding: 'indicative', file: files[1], firstLine: 1 }]);
});

test.each(['utf8', 'utf16le'] as const)(
  '--fix-tags reads a proposal that a shell saved in %s',
  (encoding) => {
    const check = fixCheck(fixLog(QUOTE, '< 08:00 35=AI|117=Q1|297=0'));
    const saved = fileOf(Buffer.from(`\uFEFF${JSON.stringify(check)}\r\n`, encoding));
    expect(fixTagsOption().parseArg?.(saved, undefined)).toEqual(check.profile.tags);
  },
);
