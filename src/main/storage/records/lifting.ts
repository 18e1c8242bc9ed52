// Reads the facts out of files of format 1: into the firm log for a terminal, and into memory for a reader.
import { join } from 'node:path';
import type { Author, Fact } from '../../../shared/audit/firm-log/fact';
import type { Facts } from '../../../shared/audit/firm-log/facts';
import type { DeskEvent, Mode } from '../../../shared/desk/events';
import type { IsoDate } from '../../../shared/market/dates';
import { terminalDate } from '../../../shared/market/time';
import { previousTradingDay } from '../../../shared/rulebook/trading-days';
import type { Job } from '../../base/job';
import { FirmLog } from '../firm-log/firm-log';
import { LIFTED_KINDS, liftEntries, liftReview, originOf } from '../firm-log/lift';
import { DamagedJournalError } from '../journal/errors';
import { listDays, type DayPath } from '../journal/folder';
import type { DayReader } from '../journal/reader';
import { withDay } from './reading';

const FACTS_PER_COMMIT = 100;

/** Where format 1 kept an officer's notes and sign-offs. */
export function reviewDir(dataDir: string): string {
  return join(dataDir, 'review');
}

export function liftDay({ path, date }: DayPath, reader: DayReader): Fact[] {
  const [opening] = reader.search({ kinds: ['dayOpened'], limit: 1 });
  const reread = (position: number): DeskEvent => {
    const [entry] = withDay(path, (it) => [
      ...it.events({ afterPosition: position - 1, toPosition: position }),
    ]);
    if (!entry) throw new DamagedJournalError(path, `entry ${position} is gone`);
    return entry.event;
  };
  // What precedes the opening was recorded after the seal, with the day before still on the desk.
  const dayAt = (position: number): IsoDate =>
    opening && position > opening.position ? date : previousTradingDay(date);
  return liftEntries(
    { ...originOf(reader), reread, dayAt },
    reader.events({ kinds: LIFTED_KINDS, bulk: false }),
  );
}

/** The files that the log does not name as lifted. This opens none. */
export function unliftedFiles({ dataDir, mode, facts }: FirmLog): { days: DayPath[]; reviews: DayPath[] } {
  const marks = facts.of('lifted').map(({ body }) => body);
  const others = (folder: string, known: Set<IsoDate>): DayPath[] =>
    listDays(folder, mode).filter(({ date }) => !known.has(date));
  return {
    days: others(dataDir, new Set(marks.flatMap(({ days }) => Object.keys(days)))),
    reviews: others(reviewDir(dataDir), new Set(marks.flatMap(({ reviews }) => reviews))),
  };
}

export function liftedHeads(facts: Facts): Set<string> {
  return new Set(facts.of('lifted').flatMap(({ body }) => Object.values(body.days)));
}

interface Lifted {
  /** The heads of the log that those files' seals name. */
  namedHeads: string[];
  warnings: string[];
}

/** Sealed files never change. Each is named in the log last, so a lift that is cut short is simply done again. */
export const liftJob: Job<{ dataDir: string; mode: Mode; author: Author }, Lifted> = {
  entry: 'lift',
  run({ dataDir, mode, author }, progress) {
    const log = new FirmLog(dataDir, mode);
    const { days, reviews } = unliftedFiles(log);
    const mark = { days: {} as Record<IsoDate, string>, reviews: [] as IsoDate[] };
    const found: Lifted = { namedHeads: [], warnings: [] };
    const facts: Fact[] = [];
    const lift = (file: DayPath, read: (reader: DayReader) => void): void => {
      progress(0, 1);
      try {
        withDay(file.path, read);
      } catch (error) {
        if (!(error instanceof DamagedJournalError)) throw error;
        found.warnings.push(
          `${error.message}. Any rule, import or exemption that only it holds is left out.`,
        );
      }
    };
    for (const day of days)
      lift(day, (reader) => {
        const { seal, head, date, mode: held } = reader.info;
        if (date !== day.date || held !== mode)
          throw new DamagedJournalError(day.path, `it holds the ${held} records of ${date}`);
        facts.push(...liftDay(day, reader));
        if (seal) mark.days[date] = head;
        if (seal?.firmLog) found.namedHeads.push(seal.firmLog);
      });
    for (const file of reviews)
      lift(file, (reader) => {
        facts.push(...liftReview(reader));
        mark.reviews.push(file.date);
      });

    log.expect(found.namedHeads);
    if (log.fault) return found;
    const fresh = facts.filter(({ id }) => !log.facts.get(id));
    for (let at = 0; at < fresh.length; at += FACTS_PER_COMMIT) {
      progress(at, fresh.length);
      log.merge(fresh.slice(at, at + FACTS_PER_COMMIT));
    }
    const from = terminalDate(author.venueUs ?? author.recordedUs);
    if (Object.keys(mark.days).length + mark.reviews.length > 0)
      log.append(author, { kind: 'lifted', from, body: mark });
    return found;
  },
};
