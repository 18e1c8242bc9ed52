import type { Exemption } from '../../../shared/obligations/exemption';
import { DATE_COLUMN, ISIN_COLUMN, type Layout } from './layout';
import type { FileRef, ReadOptions } from './source';
import { readRows } from './table';

// The cells may be empty but the columns must be there: a heading that went unrecognised would exempt too much.
export const EXEMPTIONS: Layout<Exclude<keyof Exemption, 'group'>> = {
  what: 'a file of exemptions',
  columns: {
    date: DATE_COLUMN,
    isin: ISIN_COLUMN,
    from: { required: true, synonyms: ['start', 'start time', 'from time', 'time from', 'begin'] },
    to: { required: true, synonyms: ['end', 'end time', 'to time', 'time to', 'until'] },
    reason: { synonyms: ['cause', 'comment', 'description', 'note'] },
  },
};

export function readExemptions(file: FileRef, options: ReadOptions = {}): Exemption[] {
  return readRows(file, options, EXEMPTIONS, (row) => {
    const exemption: Exemption = { date: row.day('date'), reason: row.words('reason').slice(0, 1000) };
    if (row.has('isin') && row.code('isin') !== 'ALL') exemption.isin = row.isin('isin');
    if (row.has('from')) exemption.from = row.timeOfDay('from');
    if (row.has('to') && !/^24:00(:00)?$/.test(row.text('to'))) exemption.to = row.timeOfDay('to');
    const { from, to } = exemption;
    if (from && to && to <= from)
      throw row.fault('to', `the exemption ends at ${to}, which is not after ${from}`);
    return exemption;
  });
}
