import { expect, test } from 'vitest';
import {
  encodeFix,
  formatFixTime,
  integrityFault,
  MAX_FIX_MESSAGE_BYTES,
  parseFix,
  parseFixTime,
  SOH,
} from '../../../../src/shared/protocol/fix/message';

/** As QuickFIX wrote it. */
const LOGON = '8=FIX.4.4|9=62|35=A|34=1|49=VENUE|52=20261224-21:22:56.833|56=MM|98=0|108=30|10=030|';

test('encoding gives the length and checksum that QuickFIX gives', () => {
  const fields = parseFix(`any prefix : ${LOGON}`).fields.slice(2, -1);
  expect(encodeFix([...fields, [58, null]])).toBe(LOGON.replaceAll('|', SOH));
  expect(integrityFault(LOGON)).toBeNull();
  expect(integrityFault(LOGON.replace('108=30', '108=31'))).toBe('CheckSum (10) is "030" and should be 031');
  expect(integrityFault(LOGON.replace('9=62', '9=61'))).toMatch(/^BodyLength/);
});

test('a value cannot smuggle in a field, and is not repeated in the error', () => {
  expect(() =>
    encodeFix([
      [35, 'A'],
      [554, `hush${SOH}141=Y`],
    ]),
  ).toThrow(/^tag 554 holds a character that FIX cannot carry$/);
});

test('nested groups are split at their first tag, and must match their count', () => {
  const message = parseFix('8=FIX.4.4|35=i|296=2|302=1|295=2|299=a|132=1|299=b|302=2|295=1|299=c|132=3|');
  const entries = message
    .group(296)
    .map((set) => set.group(295).map((entry) => [entry.get(299), entry.get(132)]));
  expect(entries).toEqual([
    [
      ['a', '1'],
      ['b', undefined],
    ],
    [['c', '3']],
  ]);
  expect(() => parseFix('8=FIX.4.4|35=W|268=3|269=0|').group(268)).toThrow(
    'announces 3 entries, and there are 1',
  );
});

test('a data field may hold the separator', () => {
  expect(parseFix('8=FIX.4.4|35=B|354=3|355=a|b|58=c|').fields.slice(3)).toEqual([
    [355, 'a|b'],
    [58, 'c'],
  ]);
});

test.each([
  ['8=FIX.4.4|35=0|oops|', 'is not a FIX tag'],
  ['8=FIX.4.4|35=|58=x|', 'tag 35 has no value'],
  ['8=FIX.4.4|34=1|', 'tag 35 is missing'],
  ['8=FIX.4.4|35=0|58='.padEnd(MAX_FIX_MESSAGE_BYTES + 1, 'x'), 'at most'],
])('a malformed message is refused with its cause (%#)', (text, cause) => {
  expect(() => parseFix(text)).toThrow(cause);
});

test('times keep microseconds when read, and milliseconds when written', () => {
  const atUs = parseFixTime('20220315-08:00:00.123456789');
  expect([atUs, formatFixTime(atUs)]).toEqual([1_647_331_200_123_456, '20220315-08:00:00.123']);
  for (const text of ['20220230-08:00:00', '20221301-08:00:00', '20220315-24:00:00', '20220315']) {
    expect(() => parseFixTime(text)).toThrow('not a time');
  }
});
