// The simulated quote logs and venue reports that a first start comes with. They are imports like any other,
// so the list of imports names them, and they can be withdrawn.
import type { Author } from '../../../shared/audit/firm-log/fact';
import type { Facts } from '../../../shared/audit/firm-log/facts';
import { sum } from '../../../shared/base/collections';
import type { IsoDate } from '../../../shared/market/dates';
import { pastDay } from '../../../venue/simulation/past-day';
import type { Job } from '../../base/job';
import { FirmLog } from '../../storage/firm-log/firm-log';

const FILES = { quotes: 'Simulated quote log', 'venue-report': 'Simulated venue reports' } as const;
/** The books are the dearest part, and calibration gives most of its weight to the latest days. */
const DAYS_WITH_BOOKS = 10;
/** Few enough that the terminal never waits long for the log. */
const DAYS_A_COMMIT = 8;

function lacks(facts: Facts, file: string): boolean {
  return !facts.imports().some(({ fact }) => fact.body.file === file);
}

/** One that was withdrawn is not missing. */
export function lacksPastQuarter(facts: Facts): boolean {
  return Object.values(FILES).some((file) => lacks(facts, file));
}

interface Task {
  dataDir: string;
  author: Author;
  seed: number;
  dates: IsoDate[];
}

export const pastQuarterJob: Job<Task, void> = {
  entry: 'past-quarter',
  run({ dataDir, author, seed, dates }, progress) {
    const [from, to] = [dates[0], dates.at(-1)];
    if (!from || !to) return;
    const log = new FirmLog(dataDir, 'practice');
    const days = dates.map((date, index) => {
      progress(index, dates.length);
      // The venue scores every maker, whatever holidays the firm has.
      const rules = { ...log.facts.rulesOn(date), country: undefined };
      return { date, ...pastDay(seed, rules, index >= dates.length - DAYS_WITH_BOOKS) };
    });
    const imports = [
      {
        type: 'quotes',
        parts: days.map(({ date, log: body }) => ({ kind: 'quotes', from: date, body }) as const),
        rows: sum(days, (day) => Object.values(day.log.quotes).flat().length),
      },
      {
        type: 'venue-report',
        parts: days.map(({ date, report: body }) => ({ kind: 'venueReport', from: date, body }) as const),
        rows: sum(days, (day) => day.report.rows.length),
      },
    ] as const;
    const commits = imports
      .filter(({ type }) => lacks(log.facts, FILES[type]))
      .map(({ type, parts, rows }) => {
        const open = log.beginImport(author);
        for (let at = 0; at < parts.length; at += DAYS_A_COMMIT)
          open.add(...parts.slice(at, at + DAYS_A_COMMIT));
        return () => open.commit({ from, body: { type, file: FILES[type], to, rows } });
      });
    // Together, so that the screen does not first score the logs without their caps.
    for (const commit of commits) commit();
  },
};
