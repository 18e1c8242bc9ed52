// xlsx sheets as grids. read-excel-file is not used: it reads an error cell as empty (here, a withdrawn quote),
// floors 09:00:00 to 08:59:59.999, drops the percent format, and sets no bound on what it unpacks.
import { posix } from 'node:path';
import { InputError } from '../../../shared/base/errors';
import type { Grid, GridRow } from './grid';
import { damaged } from './gzip';
import { CellText, mergesIn, sheetRows, type Book, type Merge, type NumberStyle } from './sheet';
import type { Source } from './source';
import { localName, readXml, type Attributes } from './xml';
import { zipEntries, type ZipEntry } from './zip';

export { isZip } from './zip';

const USUAL_WORKBOOK = 'xl/workbook.xml';
const ROOT_LINKS = '_rels/.rels';
/** A sheet streams, and a full one is well within this. The other parts are held in memory. */
const [MAX_SHEET_BYTES, MAX_PART_BYTES] = [2_000_000_000, 200_000_000];

interface Link {
  id: string | undefined;
  type: string;
  path: string;
}

class Parts {
  private readonly entries: Map<string, ZipEntry>;

  constructor(source: Source) {
    this.entries = new Map(zipEntries(source).map((entry) => [entry.name.toLowerCase(), entry]));
  }

  get(path: string, limit = MAX_PART_BYTES): ZipEntry | undefined {
    const entry = this.entries.get(path.toLowerCase());
    if (!entry || entry.bytes <= limit) return entry;
    const most = (limit / 1e6).toLocaleString('en');
    throw new InputError(
      `a part of the workbook unpacks to more than the limit of ${most} MB; save it as CSV`,
    );
  }

  /** None where the part is not there. */
  elements(path: string, ...names: string[]): { name: string; attributes: Attributes }[] {
    const found: { name: string; attributes: Attributes }[] = [];
    const part = this.get(path);
    if (part)
      readXml(part.chunks(), {
        open: (name, attributes) => names.includes(name) && found.push({ name, attributes }),
      });
    return found;
  }

  /** The parts that the one at `path` refers to. An empty path is the package itself. */
  linksOf(path: string): Link[] {
    const folder = posix.dirname(path);
    const links = this.elements(posix.join(folder, '_rels', `${posix.basename(path)}.rels`), 'Relationship');
    return links.map(({ attributes: { Id, Type = '', Target = '' } }) => ({
      id: Id,
      type: posix.basename(Type),
      path: posix.resolve('/', folder, Target.replaceAll('\\', '/').replaceAll('%20', ' ')).slice(1),
    }));
  }
}

function styleOf(formatId: number, code: string | undefined): NumberStyle {
  if (code === undefined) {
    const within = (from: number, to: number): boolean => formatId >= from && formatId <= to;
    if (within(14, 22) || within(27, 36) || within(45, 47) || within(50, 58)) return 'time';
    return within(9, 10) ? 'percent' : 'plain';
  }
  const bare = code.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  if (/[ydhms]/i.test(bare)) return 'time';
  return bare.includes('%') ? 'percent' : 'plain';
}

function stylesIn(parts: Parts, path: string): NumberStyle[] {
  const codes = new Map<string | undefined, string | undefined>();
  const styles: NumberStyle[] = [];
  let section = '';
  for (const { name, attributes } of parts.elements(
    path,
    'numFmt',
    'xf',
    'cellXfs',
    'cellStyleXfs',
    'dxfs',
  )) {
    const { numFmtId, formatCode } = attributes;
    if (name === 'xf') {
      if (section === 'cellXfs') styles.push(styleOf(Number(numFmtId), codes.get(numFmtId)));
    } else if (name !== 'numFmt') section = name;
    else if (section !== 'dxfs') codes.set(numFmtId, formatCode);
  }
  return styles;
}

function stringsIn(part: ZipEntry | undefined): string[] {
  const strings: string[] = [];
  const text = new CellText();
  if (!part) return strings;
  readXml(part.chunks(), {
    open: (name) => text.open(name),
    text: (piece) => text.text(piece),
    close: (name) => (name === 'si' ? strings.push(text.take()) : text.close(name)),
  });
  return strings;
}

/** Or another office document, as opposed to an archive of files. */
export function isWorkbook(entries: readonly ZipEntry[]): boolean {
  return entries.some(({ name }) => [USUAL_WORKBOOK, ROOT_LINKS, 'mimetype'].includes(name.toLowerCase()));
}

/** The visible sheets. */
export function workbookGrids(source: Source): Grid[] {
  const parts = new Parts(source);
  const path = parts.linksOf('').find(({ type }) => type === 'officeDocument')?.path ?? USUAL_WORKBOOK;
  const elements = path.endsWith('.bin') ? [] : parts.elements(path, 'workbookPr', 'sheet');
  const sheets = elements.filter(({ name }) => name === 'sheet').map(({ attributes }) => attributes);
  if (sheets.length === 0) throw new InputError('this document is no xlsx workbook; save it as xlsx or CSV');
  const links = parts.linksOf(path);
  const pathOf = (type: string): string =>
    links.find((link) => link.type === type)?.path ?? posix.join(posix.dirname(path), `${type}.xml`);
  const from1904 = elements.some(({ attributes }) => ['1', 'true'].includes(attributes.date1904 ?? ''));
  const book: Book = {
    strings: stringsIn(parts.get(pathOf('sharedStrings'))),
    styles: stylesIn(parts, pathOf('styles')),
    epochSerial: from1904 ? 24_107 : 25_569,
  };
  const targets = new Map(links.map((link) => [link.id, link.path]));
  const targetOf = (sheet: Attributes): string =>
    targets.get(Object.entries(sheet).find(([name]) => localName(name) === 'id')?.[1]) ?? '';
  const visible = sheets.filter(({ state = 'visible' }) => state === 'visible');
  return Array.from(new Map(visible.map((it) => [targetOf(it), it.name ?? ''])), ([target, sheet]) => {
    let merges: Merge[] | undefined;
    const rows = (): Iterable<GridRow> => {
      const part = parts.get(target, MAX_SHEET_BYTES);
      if (!part) throw damaged(`sheet "${sheet}" is missing`);
      merges ??= mergesIn(part);
      return sheetRows(book, part.chunks(source.options.onProgress), merges);
    };
    return { sheet, rows };
  });
}
