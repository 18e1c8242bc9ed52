import { onTestFinished } from 'vitest';
import { ManualClock } from '../../../../src/main/base/clock';
import { dayPath } from '../../../../src/main/storage/journal/folder';
import { Journal, type JournalOptions } from '../../../../src/main/storage/journal/journal';
import { inThreadPort } from '../../../../src/main/storage/journal/port';
import { DayReader } from '../../../../src/main/storage/journal/reader';
import type { DeskEvent } from '../../../../src/shared/desk/events';
import { tempDir } from '../../../support/temp-dir';

export const [MONDAY, TUESDAY, WEDNESDAY] = ['2022-03-14', '2022-03-15', '2022-03-16'];
export const START_US = 1_647_331_200_000_000;
const ISINS = ['BE0000352618', 'BE0000350596', 'DK0009923807'];

const stamp = (n: number) => ({ venueUs: START_US + n * 1000, localUs: START_US + n * 1000 + 7 });

export const quote = (n: number): DeskEvent => ({
  kind: 'enterQuote',
  ...stamp(n),
  requestId: `r${n}`,
  trader: n % 2 ? 'T1' : 'T2',
  algorithm: null,
  capacity: 'ownAccount',
  isin: ISINS[n % 3],
  quoteId: `q${n % 3}`,
  bid: { price: `95.${n}`, size: '10' },
  ask: n % 5 ? { price: `96.${n}`, size: '10' } : null,
  marketMaking: n % 7 !== 0,
  asOfSeq: n,
});

export const book = (n: number): DeskEvent => ({
  kind: 'book',
  ...stamp(n),
  isin: ISINS[n % 3],
  bids: [[`95.${n}`, '25']],
  asks: [],
});

/** Events 1 to `count`, of which every fourth is market data. */
export const mixed = (count: number) =>
  Array.from({ length: count }, (_, index) => ((index + 1) % 4 ? quote : book)(index + 1));

export async function openJournal(dataDir: string, options: Partial<JournalOptions> = {}) {
  const clock = new ManualClock(START_US);
  const health: string[] = [];
  const warnings: string[] = [];
  const journal = await Journal.open({
    dataDir,
    mode: 'practice',
    clock,
    port: inThreadPort(),
    onHealth: (state, reason) => health.push(`${state}: ${reason}`),
    onWarning: (text) => warnings.push(text),
    ...options,
  });
  onTestFinished(() => journal.close().catch(() => undefined));
  return { journal, clock, health, warnings };
}

export const pathOf = (dataDir: string, date = TUESDAY) => dayPath(dataDir, 'practice', date);

export function openReader(dataDir: string, date = TUESDAY) {
  const reader = DayReader.open(pathOf(dataDir, date));
  onTestFinished(() => void reader.close());
  return reader;
}

export function eventsOf(dataDir: string, date = TUESDAY) {
  const reader = DayReader.open(pathOf(dataDir, date));
  const events = Array.from(reader.events(), ({ event }) => event);
  reader.close();
  return events;
}

/** Each day has 40 events, a block after every 20, and a summary. */
export async function sealedDays(dates: string[], dataDir = tempDir()) {
  const { journal } = await openJournal(dataDir);
  for (const date of dates) {
    await journal.useDay(date);
    for (const event of mixed(40)) if (journal.append(event) % 20 === 0) await journal.flush();
    journal.attach({ name: 'summary', position: 40, venueUs: START_US, version: 1, data: Buffer.from(date) });
    await journal.seal({ late: false });
  }
  await journal.close();
  return dataDir;
}
