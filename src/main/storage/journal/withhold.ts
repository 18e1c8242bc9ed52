// A copy of a day without the venue's market data. The chain holds digests of that data, so the copy still verifies.
import { MARKET_DATA_ROW_KINDS } from '../../../shared/audit/records/market-data';
import { sha256, withheldFields, type Link } from './chain';
import { copyDatabase } from './copy';
import { DayFile } from './day-file';
import { openDatabase, withDatabase } from './driver';
import { publish, draftOf } from './files';
import { whileUnguarded } from './schema';

/** Snapshots hold the book, and the figures can be worked out from the rows, so no part is needed. */
export function mayBeWithheld(link: Link): boolean {
  return link.type !== 'row' || MARKET_DATA_ROW_KINDS.includes(link.form?.kind ?? '');
}

export async function copyWithoutMarketData(source: string, target: string): Promise<void> {
  const draft = draftOf(target);
  const withheld = DayFile.read(source, (file) => {
    const kinds = [JSON.stringify(MARKET_DATA_ROW_KINDS)];
    const forms = 'SELECT id FROM forms WHERE template IS NULL AND kind IN (SELECT value FROM json_each(?))';
    return [...file.rowsAfter(0, `form IN (${forms})`, kinds)];
  });
  await copyDatabase(source, draft);
  withDatabase(openDatabase(draft), (db) => {
    whileUnguarded(db, () => {
      db.exec('DELETE FROM blobs');
      const update = db.prepare('UPDATE entries SET fields = ? WHERE position = ?');
      for (const { position, fields } of withheld) update.run(withheldFields(sha256(fields)), position);
    });
    // Deleted bytes would otherwise stay in the file's free pages.
    db.exec('VACUUM');
  });
  publish(draft, target);
}
