// The columns by which a regulator places an order or a trade: the firm, the venue and the currency.
import { getOrCreate } from '../../../shared/base/collections';
import { micOf } from '../../../shared/market/identifiers';
import type { Instrument } from '../../../shared/market/instrument';
import type { RecordedFile } from '../../storage/records/day-files';
import type { RecordSet } from '../../storage/records/record-set';
import { firmIdentity, type FirmIdentity } from '../review/recorded-settings';
import type { Cell } from './csv';

export const IDENTITY_COLUMNS = ['lei', 'mic', 'currency'];

export type Codes = Pick<FirmIdentity, 'lei' | 'mics'>;

/** The records' own, else those `given`: an officer's settings may be another firm's. */
export function codesOf(records: RecordSet, given: Partial<Codes> = {}): Codes {
  const { lei, mics } = firmIdentity(records);
  return { lei: lei || (given.lei ?? ''), mics: mics.length > 0 ? mics : (given.mics ?? []) };
}

export function missingCodes(records: RecordSet, given?: Partial<Codes>): string[] {
  const { lei, mics } = codesOf(records, given);
  const missing = [...(lei ? [] : ['LEI']), ...(mics.length > 0 ? [] : ['MIC'])];
  return missing.map(
    (name) => `The ${name} column is empty. Give the ${name} under Settings, Firm, and export again.`,
  );
}

interface Listed {
  instruments: Map<string, Instrument>;
  /** The venue that each logon named, since the connection may be changed during a day. */
  logons: { position: number; venue: string | undefined }[];
}

function listedIn(records: RecordSet, file: RecordedFile): Listed {
  // What was sent after a seal lies in the next file, and was on the last day's list.
  const before = records.files.findLast(
    (it) => it.folder === file.folder && it.tradingDay && it.date < file.date,
  );
  const opening = before && records.openingOf(before);
  const instruments = new Map(opening?.rules.instruments.map((it) => [it.isin, it]));
  const logons: Listed['logons'] = [{ position: 0, venue: opening?.venueName }];
  for (const { position, event } of records.entriesIn(file, ['dayOpened', 'rulesChanged', 'link'])) {
    if (event.kind === 'dayOpened' || event.kind === 'rulesChanged')
      for (const it of event.rules.instruments) instruments.set(it.isin, it);
    if (event.kind === 'dayOpened' || (event.kind === 'link' && event.state === 'up'))
      logons.push({ position, venue: event.venueName });
  }
  return { instruments, logons };
}

export function identityCells(
  records: RecordSet,
  { lei, mics }: Codes,
): (file: RecordedFile, position: number, isin: unknown) => Cell[] {
  const lists = new Map<RecordedFile, Listed>();
  return (file, position, isin) => {
    const { instruments, logons } = getOrCreate(lists, file, () => listedIn(records, file));
    const instrument = instruments.get(isin as string);
    const venue = logons.findLast((it) => it.position <= position)?.venue;
    return [lei, micOf(mics, venue, instrument?.segment), instrument?.currency];
  };
}
