// Records written event by event, so that a test knows every figure beforehand.
import { Recorder } from '../../../../src/main/core/recorder';
import { evaluateRecords, type PeriodOptions } from '../../../../src/main/storage/records/evaluate-records';
import { RecordSet } from '../../../../src/main/storage/records/record-set';
import { obligationsSummary } from '../../../../src/main/storage/records/summary';
import type { LocalEvent, VenueEvent } from '../../../../src/shared/desk/events';
import { terminalInstant } from '../../../../src/shared/market/time';
import { BUILT_IN_RULES, rulesOn } from '../../../../src/shared/rulebook/day-rules';
import { tempDir } from '../../../support/temp-dir';
import { openJournal } from '../../storage/journal/support';

export { MONDAY, TUESDAY, WEDNESDAY } from '../../storage/journal/support';

/** A Danish bill: its caps are fixed, its window is 09:00 to 16:30, and it is quoted in negative yields. */
export const BILL = 'DK0009818502';
export const HOUR = 3600;
export const AUTHOR = { trader: 'T1', algorithm: null };
const SIDES = { bid: { price: '-0.55', size: '100' }, ask: { price: '-0.6', size: '100' } };

export async function workstation(dataDir = tempDir()) {
  const { journal, clock } = await openJournal(dataDir);
  const recorder = new Recorder(journal, clock, [obligationsSummary]);
  let [date, seq] = ['', 0];
  const at = (time: string) => terminalInstant(date, time);
  const receive = (time: string, event: object) =>
    recorder.receive([{ ...event, venueUs: at(time) } as VenueEvent]);
  const report = (time: string, event: object) => receive(time, { ...event, stream: date, seq: ++seq });
  const snapshot = (time: string) =>
    receive(time, { kind: 'snapshot', stream: date, lastSeq: seq, phase: 'open', quotes: [] });
  const quote = (time: string, fields: object = {}) =>
    report(time, {
      kind: 'quote',
      isin: BILL,
      quoteId: 'q',
      state: 'live',
      cause: 'entered',
      ...SIDES,
      marketMaking: true,
      ...AUTHOR,
      ...fields,
    });
  return {
    dataDir,
    clock,
    receive,
    report,
    quote,
    snapshot,
    record: (event: LocalEvent) => recorder.record(event),
    withdraw: (time: string) => quote(time, { state: 'removed', cause: 'withdrawn', bid: null, ask: null }),
    async open(day: string, rules = rulesOn(BUILT_IN_RULES, day)) {
      [date, seq] = [day, 0];
      const about = { mode: 'practice', participant: 'FIRM', contact: '', engine: 'test' } as const;
      const opening = () => ({ kind: 'dayOpened', ...about, rules }) as const;
      recorder.openDay(day, at('07:30'), opening, (reason) => {
        throw new Error(reason);
      });
      await recorder.durable();
      recorder.record({ kind: 'link', state: 'up', reason: '' });
      snapshot('07:30');
    },
    async seal(rows: object[] = []) {
      report('17:40', { kind: 'venueReport', date, rows });
      await recorder.durable();
    },
    async close() {
      await recorder.close();
      return dataDir;
    },
  };
}

/** Sealed days on which the bill was quoted from one time to another. */
export async function quotedDays(days: Record<string, [from: string, to: string]>) {
  const desk = await workstation();
  for (const [date, [from, to]] of Object.entries(days)) {
    await desk.open(date);
    desk.quote(from);
    desk.withdraw(to);
    await desk.seal();
  }
  return desk;
}

export function exemption(date: string, state: 'accepted' | 'withdrawn', reason = 'Outage'): LocalEvent {
  return {
    kind: 'exemption',
    id: 'x',
    date,
    state,
    trader: 'T1',
    exemption: { date, from: '09:00', to: '10:30', reason },
  };
}

export function billOf(folders: string[], options: PeriodOptions = {}) {
  const { days, months } = evaluateRecords(new RecordSet(folders, 'practice'), options);
  return { days: days.filter(({ isin }) => isin === BILL), month: months.find(({ isin }) => isin === BILL) };
}
