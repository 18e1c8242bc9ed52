import { ManualClock } from '../../src/main/base/clock';
import { SUMMARIES } from '../../src/main/compliance/history/summaries';
import { Journal } from '../../src/main/storage/journal/journal';
import { inThreadPort } from '../../src/main/storage/journal/port';
import { FOLD_VERSION } from '../../src/shared/desk/desk';
import type { DeskEvent } from '../../src/shared/desk/events';
import { terminalInstant } from '../../src/shared/market/time';
import { BUILT_IN_RULES, rulesOn, type DayRules } from '../../src/shared/rulebook/day-rules';

const AUTHOR = { marketMaking: true, trader: 'DESK', algorithm: null };

/** A short simulated day: one quote in each of a few bonds, and the venue's report. */
function eventsOn(rules: DayRules): DeskEvent[] {
  const { date } = rules;
  const at = (time: string) => ({
    venueUs: terminalInstant(date, time),
    localUs: terminalInstant(date, time),
  });
  let seq = 0;
  const report = (time: string) => ({ ...at(time), stream: date, seq: ++seq });
  const isins = rules.instruments.filter((it) => it.class === 'OLO').map(({ isin }) => isin);
  const sides = { bid: { price: '100', size: '10' }, ask: { price: '100.05', size: '10' } };
  const quote = {
    kind: 'quote',
    quoteId: 'Q1',
    state: 'live',
    cause: 'entered',
    ...sides,
    ...AUTHOR,
  } as const;
  const rows = isins.map((isin) => ({ isin, commitmentsCap: '10', strategyCap: '15' }));
  return [
    {
      kind: 'dayOpened',
      mode: 'practice',
      participant: 'FIRM',
      contact: '',
      rules,
      engine: '0',
      ...at('07:30'),
    },
    { kind: 'fillStopsCarried', stops: [], ...at('07:30') },
    { kind: 'positionsCarried', positions: [], cancelled: [], ...at('07:30') },
    { kind: 'automaticCarried', runs: [], ...at('07:30') },
    { kind: 'snapshot', stream: date, lastSeq: 0, phase: 'open', quotes: [], ...at('07:30') },
    ...isins.map((isin) => ({ ...quote, isin, ...report('09:00') })),
    { kind: 'venueReport', date, rows, ...report('17:40') },
  ];
}

/** Seals a day for each date, with the snapshots and summaries of an older fold, which this one cannot use. */
export async function writeOldDays(dataDir: string, dates: readonly string[], rulesDate?: string) {
  const fail = (reason: string) => {
    throw new Error(reason);
  };
  const options = { clock: new ManualClock(), port: inThreadPort(), onHealth: fail, onWarning: fail };
  const journal = await Journal.open({ dataDir, mode: 'practice', ...options });
  for (const date of dates) {
    await journal.useDay(date);
    for (const event of eventsOn({ ...rulesOn(BUILT_IN_RULES, rulesDate ?? date), date }))
      journal.append(event);
    const at = { position: journal.position, venueUs: terminalInstant(date, '17:40') };
    for (const name of ['changes', 'snapshot', ...SUMMARIES.map((part) => `summary/${part.name}`)])
      journal.attach({ ...at, name, version: FOLD_VERSION - 1, data: Buffer.from('an older layout') });
    await journal.seal({ late: false });
  }
  await journal.close();
}
