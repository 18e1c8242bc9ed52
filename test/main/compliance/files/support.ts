import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32, deflateRawSync } from 'node:zlib';
import { readQuoteLog, type LogOptions } from '../../../../src/main/compliance/files/quote-log';
import { ROOT } from '../../../../src/main/base/paths';
import { BUILT_IN_RULES } from '../../../../src/shared/rulebook/day-rules';
import { tempDir } from '../../../support/temp-dir';

export const LOG_HEADINGS = 'time,isin,quote_id,bid,bid_size,ask,ask_size,market_making';

export const samplePath = (name: string) => join(ROOT, 'resources/samples', name);
export const sample = (name: string) => readFileSync(samplePath(name), 'utf8');

export function fileOf(content: string | Buffer | string[], name = 'file.csv') {
  const path = join(tempDir(), name);
  writeFileSync(path, Array.isArray(content) ? `${content.join('\n')}\n` : content);
  return path;
}

export function changesIn(path: string, options: LogOptions = {}) {
  const changes = [];
  readQuoteLog(path, BUILT_IN_RULES, options, (date, isin, change) =>
    changes.push({ date, isin, ...change }),
  );
  return changes;
}

/** `statedBytes` lets a part lie about its size. */
export function zipOf(parts: Record<string, string | Buffer>, statedBytes?: number) {
  const [bodies, entries]: Buffer[][] = [[], []];
  let position = 0;
  for (const [name, text] of Object.entries(parts)) {
    const packed = deflateRawSync(text);
    const [local, entry] = [Buffer.alloc(30), Buffer.alloc(46)];
    local.write('PK\x03\x04');
    entry.write('PK\x01\x02');
    entry.writeUInt16LE(8, 10);
    entry.writeUInt32LE(crc32(text), 16);
    entry.writeUInt32LE(packed.length, 20);
    entry.writeUInt32LE(statedBytes ?? Buffer.byteLength(text), 24);
    entry.writeUInt16LE(name.length, 28);
    entry.writeUInt32LE(position, 42);
    bodies.push(local, packed);
    entries.push(entry, Buffer.from(name));
    position += local.length + packed.length;
  }
  const end = Buffer.alloc(22);
  end.write('PK\x05\x06');
  end.writeUInt32LE(Buffer.concat(entries).length, 12);
  end.writeUInt32LE(position, 16);
  return Buffer.concat([...bodies, ...entries, end]);
}

function cellXml(text: string, epochSerial: number) {
  const serial = (ms: number) => `<c s="1"><v>${ms / 86_400_000}</v></c>`;
  if (text === '') return '<c/>';
  if (/^#[A-Z]/.test(text)) return `<c t="e"><v>${text}</v></c>`;
  if (/^\d{4}-\d\d-\d\d/.test(text))
    return serial(Date.parse(text.length > 10 ? `${text}Z` : text) + epochSerial * 86_400_000);
  if (/^\d\d:\d\d$/.test(text)) return serial(Date.parse(`1970-01-01T${text}Z`));
  if (text.endsWith('%')) return `<c s="2"><v>${parseFloat(text) / 100}</v></c>`;
  return Number.isNaN(Number(text))
    ? `<c t="inlineStr"><is><t>${text}</t></is></c>`
    : `<c><v>${text}</v></c>`;
}

/** The parts of a workbook with a sheet for each CSV text, its cells typed as a spreadsheet would type them. */
export function workbookParts(sheets: Record<string, string>, from1904 = false) {
  const names = Object.keys(sheets);
  const listed = names.map((name, at) => `<sheet name="${name}" sheetId="${at}" r:id="r${at}"/>`);
  const rowXml = (line: string) =>
    `<row>${line
      .split(',')
      .map((cell) => cellXml(cell, from1904 ? 24_107 : 25_569))
      .join('')}</row>`;
  return {
    'xl/workbook.xml': `<workbook><workbookPr date1904="${Number(from1904)}"/><sheets>${listed.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, at) => `<Relationship Id="r${at}" Target="s${at}.xml"/>`).join('')}</Relationships>`,
    'xl/styles.xml': '<cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="10"/></cellXfs>',
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/s${at}.xml`,
        `<worksheet><sheetData>${sheets[name].split('\n').map(rowXml).join('')}</sheetData></worksheet>`,
      ]),
    ),
  };
}

export const workbookOf = (sheets: Record<string, string>, from1904 = false) =>
  zipOf(workbookParts(sheets, from1904));
