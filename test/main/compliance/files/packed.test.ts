import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readExemptions } from '../../../../src/main/compliance/files/exemptions';
import { linesOf } from '../../../../src/main/compliance/files/lines';
import { readPeers } from '../../../../src/main/compliance/files/peers';
import { wholeSize } from '../../../../src/main/compliance/files/source';
import { Spool } from '../../../../src/main/compliance/files/spool';
import { runCommand } from '../../../support/run-command';
import { tempDir } from '../../../support/temp-dir';
import { changesIn, fileOf, sample, samplePath, workbookOf, workbookParts, zipOf } from './support';

const LOG = sample('quotes.csv');
const [HEADINGS, ...ROWS] = LOG.trimEnd().split('\n');
const [FIRST, SECOND] = [ROWS.slice(0, 4), ROWS.slice(4)].map((rows) => [HEADINGS, ...rows].join('\n'));
const expected = changesIn(samplePath('quotes.csv'));

function folderOf(files: Record<string, string | Buffer>) {
  const folder = join(tempDir(), 'logs');
  mkdirSync(folder);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

describe('several files and packed ones are one log', () => {
  test.each([
    ['gzip', () => fileOf(gzipSync(LOG))],
    [
      'gzip files end to end',
      () => fileOf(Buffer.concat([gzipSync(LOG.slice(0, 100)), gzipSync(LOG.slice(100))])),
    ],
    [
      'a zip',
      () =>
        fileOf(zipOf({ 'a/10.gz': gzipSync(SECOND), 'a/': '', 'a/2.csv': FIRST, '__MACOSX/a/._2.csv': 'x' })),
    ],
    ['a zipped workbook', () => fileOf(zipOf({ 'log.xlsx': workbookOf({ Log: LOG }) }))],
    [
      'a folder',
      () => folderOf({ '1.csv': FIRST, '2.csv': '', '3.csv.gz': gzipSync(SECOND), '.DS_Store': 'x' }),
    ],
  ])('%s', (_, pathOf) => {
    expect(changesIn(pathOf())).toEqual(expected);
  });

  test('in the commands, and an import is hashed whole', async () => {
    const files = [fileOf(FIRST), fileOf(SECOND)];
    const daysOf = async (...logs: string[]) =>
      JSON.parse((await runCommand('evaluate', ...logs, '--json')).out).days;
    expect(await daysOf(...files)).toEqual(await daysOf(samplePath('quotes.csv')));
    const { out } = await runCommand('import', 'quotes', ...files, '--data-dir', tempDir(), '--json');
    const sha256 = createHash('sha256')
      .update(FIRST + SECOND)
      .digest('hex');
    expect(JSON.parse(out)).toMatchObject({ rows: expected.length, sha256 });
  });

  test('a fault names the file that it is in', () => {
    const zip = fileOf(zipOf({ 'a.csv': FIRST, 'b.csv': `${HEADINGS}\nsoon,1,2,3,4,5,6,7` }), 'logs.zip');
    expect(() => changesIn(zip)).toThrow('logs.zip/b.csv, line 2');
    const peers = (spread: number) => `date,isin,participant,spread\n2022-03-14,BE0000352618,A,${spread}`;
    expect(() => readPeers(folderOf({ a: peers(1), b: peers(2) }))).toThrow(
      /line 2 of .*a gives other values/,
    );
  });

  test('a changed or missing byte is noticed', () => {
    const stored = gzipSync(LOG, { level: 0 });
    const changed = Buffer.from(stored.toString('latin1').replace('93.41', '93.40'), 'latin1');
    const zip = zipOf({ 'a.csv': LOG });
    zip[zip.lastIndexOf('PK\x01\x02') + 16] ^= 1;
    for (const content of [changed, stored.subarray(0, stored.lastIndexOf('\n', -20) + 1), zip])
      expect(() => changesIn(fileOf(content))).toThrow('damaged or cut short');
  });
});

describe('an endless stream', () => {
  function endless(text: string) {
    const drawn = { bytes: 0 };
    function* chunks() {
      for (const chunk = Buffer.from(text.repeat(1000)); ; drawn.bytes += chunk.length) yield chunk;
    }
    const spool = new Spool('pipe', {}, chunks(), 2e6);
    onTestFinished(() => spool.close());
    return { spool, drawn };
  }

  test('stops at the limit of a line', () => {
    const { spool, drawn } = endless('x');
    expect(() => [...linesOf(spool)]).toThrow('the line is longer than the limit');
    expect(drawn.bytes).toBeLessThan(400_000);
  });

  test('stops at the limit of a stream, and is never taken to have ended there', () => {
    const { spool } = endless('a row\n');
    expect(() => wholeSize(spool)).toThrow('beyond the limit of 2 MB');
    expect(() => wholeSize(spool)).toThrow('beyond the limit of 2 MB');
  });
});

describe('workbooks as other programs write them', () => {
  const parts = workbookParts({ Data: 'date,isin,from,to,reason\n2022-03-14,ISIN,09:00,10:00,REASON' });
  const withCells = (isin: string, reason: string, others = {}) => ({
    ...parts,
    ...others,
    'xl/s0.xml': parts['xl/s0.xml']
      .replace('<c t="inlineStr"><is><t>ISIN</t></is></c>', isin)
      .replace('<t>REASON</t>', reason),
  });
  const plain = withCells('<c t="str"><v>BE0000352618</v></c>', '<t>a b</t>');
  const renamed = (rename: (name: string) => string) =>
    Object.fromEntries(Object.entries(plain).map(([name, text]) => [rename(name), text]));
  const ROOT_LINK =
    '<Relationships><Relationship Type="x/officeDocument" Target="/book/workbook.xml"/></Relationships>';

  test.each([
    ['backslashes in names', renamed((name) => name.replaceAll('/', '\\'))],
    [
      'a workbook outside xl/',
      { ...renamed((name) => name.replace('xl/', 'book/')), '_rels/.rels': ROOT_LINK },
    ],
    [
      'CDATA and an escaped return',
      withCells('<c t="str"><v><![CDATA[BE0000352618]]></v></c>', '<t>a_x000D_b</t>'),
    ],
    [
      'runs, with phonetic ones',
      withCells('<c t="s"><v>0</v></c>', '<r><t>a</t></r><r><t> b</t></r><rPh><t>ei</t></rPh>', {
        'xl/sharedStrings.xml':
          '<x:sst><x:si><x:t>BE0000352618</x:t><x:rPh><x:t>bi</x:t></x:rPh></x:si></x:sst>',
      }),
    ],
    ['UTF-16', { ...plain, 'xl/s0.xml': Buffer.from(`\uFEFF${plain['xl/s0.xml']}`, 'utf16le') }],
  ])('%s', (_, content) => {
    expect(readExemptions(fileOf(zipOf(content)))).toEqual([
      { date: '2022-03-14', isin: 'BE0000352618', from: '09:00', to: '10:00', reason: 'a b' },
    ]);
  });
});
