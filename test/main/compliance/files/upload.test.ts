import { createHash } from 'node:crypto';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Upload } from '../../../../src/main/compliance/imports/upload';
import type { ImportKind } from '../../../../src/shared/compliance/imports/api';
import { InputError } from '../../../../src/shared/base/errors';
import { BUILT_IN_RULES } from '../../../../src/shared/rulebook/day-rules';
import { sample } from './support';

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
  await upload.check({}, BUILT_IN_RULES);
  const done = await upload.confirm((log, file) => {
    expect(file.sha256).toBe(createHash('sha256').update(text).digest('hex'));
    expect(log).toMatchObject({ from: '2022-03-14', to: '2022-03-15', rows: rows.length });
    const days = [...log.changes()];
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
    await upload.check({}, BUILT_IN_RULES);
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
    upload.check({ dateOrder: 'day-first' }, BUILT_IN_RULES),
    upload.check({ dateOrder: 'month-first' }, BUILT_IN_RULES),
  ]);
  await expect(upload.confirm(() => Promise.reject(new InputError('Not now')))).rejects.toThrow('Not now');
  expect(await upload.confirm((rows) => rows[0].date)).toBe('2022-03-04');
});

test('closing stops a check', async () => {
  const upload = await uploaded('quoteLog', sample('quotes.csv'));
  await Promise.all([upload.check({}, BUILT_IN_RULES), upload.close()]);
  expect(() => upload.confirm(() => 'Done')).toThrow(InputError);
});
