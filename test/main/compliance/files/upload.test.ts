import { createHash } from 'node:crypto';
import { assert, expect, onTestFinished, test, vi } from 'vitest';
import { readBlocks } from '../../../../src/main/compliance/files/sorted-log';
import { Upload } from '../../../../src/main/compliance/imports/upload';
import type { ImportKind } from '../../../../src/shared/compliance/imports/api';
import { InputError } from '../../../../src/shared/base/errors';
import { BUILT_IN_RULES } from '../../../../src/shared/rulebook/day-rules';
import { sample } from './support';

const SCOPE = { library: BUILT_IN_RULES, today: '2022-12-30', nowUs: 0 };

async function uploaded(kind: ImportKind, text: string, bytes = text.length) {
  const upload = new Upload(kind, 'file.csv', bytes);
  onTestFinished(() => upload.close());
  for (let at = 0; at < text.length; at += 500) await upload.take(at, Buffer.from(text.slice(at, at + 500)));
  return upload;
}

test('a log in any order reaches its handler by instrument and day, in time order', async () => {
  const [headings, ...rows] = sample('quotes.csv').trimEnd().split('\n');
  const text = [headings, ...rows.reverse()].join('\n');
  const upload = await uploaded('quoteLog', text);
  await upload.check({}, SCOPE);
  const done = await upload.confirm(({ content, file }) => {
    expect(file.sha256).toBe(createHash('sha256').update(text).digest('hex'));
    expect(file).toMatchObject({ from: '2022-03-14', to: '2022-03-15', rows: rows.length });
    assert(content.type === 'quotes');
    const days = content.days.flatMap(({ blocks }) => [...readBlocks(content.sortedFd, blocks)]);
    expect(days.flatMap((day) => day.changes)).toHaveLength(rows.length);
    const bond = days.find((day) => day.isin === 'BE0000352618');
    expect(bond.changes.map((change) => change.bid?.price)).toEqual([93.41e6, 93.28e6, undefined]);
    return 'Done';
  });
  expect(done).toBe('Done');
  expect(() => upload.confirm(() => 'Again')).toThrow('has not passed its check');
});

test('a bad last row, or a missing chunk, keeps everything from the handler', async () => {
  const apply = vi.fn();
  const bad = await uploaded('peers', `${sample('peers.csv')}2022-03-16,BE0000352618,MM1,wide\n`);
  const short = await uploaded('peers', sample('peers.csv'), 5000);
  for (const upload of [bad, short]) {
    await upload.check({}, SCOPE);
    expect(() => upload.confirm(apply)).toThrow(InputError);
  }
  expect(bad.view).toMatchObject({
    phase: 'refused',
    problem: { line: 20, column: 'spread' },
    preview: { format: 'table' },
  });
  await expect(short.take(0, Buffer.from('x'))).rejects.toThrow('out of order');
  expect(apply).not.toHaveBeenCalled();
});

test('the latest options win, and a refusal by the handler can be tried again', async () => {
  const upload = await uploaded('exemptions', 'date,isin,from,to\n03/04/2022,,,\n');
  await Promise.all([
    upload.check({ dateOrder: 'day-first' }, SCOPE),
    upload.check({ dateOrder: 'month-first' }, SCOPE),
  ]);
  await expect(upload.confirm(() => Promise.reject(new InputError('Not now')))).rejects.toThrow('Not now');
  expect(await upload.confirm(({ file }) => file.from)).toBe('2022-03-04');
});

test('closing stops a check', async () => {
  const upload = await uploaded('quoteLog', sample('quotes.csv'));
  await Promise.all([upload.check({}, SCOPE), upload.close()]);
  expect(() => upload.confirm(() => 'Done')).toThrow(InputError);
});

test('the preview names the days of a log, and counts the working days that its silence would cost', async () => {
  const rows = ['01', '02', '03'].map((day) => `${day}/03/2022 09:00,BE0000352618,100,10,100.05,10`);
  const upload = await uploaded('quoteLog', ['time,isin,bid,bid_size,ask,ask_size', ...rows].join('\n'));
  const shown = async (dateOrder: 'day-first' | 'month-first') => {
    await upload.check({ dateOrder }, SCOPE);
    assert(upload.view.phase === 'ready');
    return { ...Object.fromEntries(upload.view.summary.facts), notes: upload.view.summary.notes };
  };
  expect(await shown('day-first')).toMatchObject({
    Days: '3 (2022-03-01, 2022-03-02, 2022-03-03)',
    notes: [],
  });
  expect(await shown('month-first')).toMatchObject({
    Days: '3 (2022-01-03, 2022-02-03, 2022-03-03)',
    'Working days without rows': '41',
    notes: [expect.stringContaining('41 working days without rows will count as not quoted')],
  });
});

test.each([
  ['quoteLog', 'time,isin,bid,bid_size,ask,ask_size\nDAY 09:00,BE0000352618,100,10,100.05,10', 'refused'],
  ['peers', 'date,isin,participant,spread\nDAY,BE0000352618,A,5', 'refused'],
  ['venueReport', 'date,isin,ratio\nDAY,BE0000352618,1', 'refused'],
  ['exemptions', 'date,isin,from,to\nDAY,,,', 'ready'],
] as const)(
  '%s: no day before the rulebooks, and a day to come only where it can be known',
  async (kind, text, ahead) => {
    const viewOn = async (date: string) => {
      const upload = await uploaded(kind, text.replace('DAY', date));
      await upload.check({}, SCOPE);
      return upload.view;
    };
    expect(await viewOn('2021-06-29')).toMatchObject({
      problem: { line: 2, cause: 'no rulebook covers 2021-06-29' },
    });
    expect((await viewOn('2022-12-30')).phase).toBe('ready');
    expect((await viewOn('2023-01-02')).phase).toBe(ahead);
  },
);
