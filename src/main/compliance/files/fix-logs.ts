// FIX files read as one. A log may be rotated at any moment, so a file goes on from the one that it follows.
import { InputError } from '../../../shared/base/errors';
import { terminalDayNumber, MINUTE_US, type EpochUs } from '../../../shared/market/time';
import { sessionOf } from '../../../shared/protocol/fix/fields';
import { parseFix, parseFixTime } from '../../../shared/protocol/fix/message';
import { FileError } from './file-error';
import { messagesOn } from './fix-lines';
import { FixLog, type Stamps } from './fix-log';
import { linesOf } from './lines';
import type { LogSink } from './log-rows';
import { note, type Source } from './source';

/** The two ends of a session stamp its messages by their own clocks. */
const SKEW_US = MINUTE_US;

/** Undefined for what cannot be read, which the log's own reader reports with its line. */
function ifSound<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return undefined;
  }
}

function startOf(source: Source): { session: string; atUs: EpochUs } | undefined {
  for (const line of linesOf(source)) {
    for (const text of messagesOn(line)) {
      const message = ifSound(() => parseFix(text));
      const atUs = ifSound(() => message?.time(52));
      if (message && atUs !== undefined) return { session: sessionOf(message), atUs };
    }
  }
  return undefined;
}

function timeOf(stamp = ''): EpochUs {
  return ifSound(() => parseFixTime(stamp)) ?? 0;
}

export class FixLogs {
  /** The latest to be read comes last. */
  private readonly open = new Set<FixLog>();

  constructor(private readonly sink: LogSink) {}

  read(source: Source): void {
    const logs = [...this.open].reverse();
    const start = logs.length > 0 ? startOf(source) : undefined;
    const earlier = start && (logs.find(({ sessions }) => sessions.has(start.session)) ?? logs[0]);
    const own = start && earlier?.sessions.get(start.session);
    const ends = (own ? [own] : [...(earlier?.sessions.values() ?? [])]).map(({ last }) => timeOf(last));
    const follows = start && ends.every((endUs) => endUs <= start.atUs + SKEW_US);
    const log = follows && earlier ? earlier : new FixLog(source, this.sink);
    this.open.delete(log);
    this.open.add(log);
    log.read(source);
    if (!follows && start && own) this.wentBack(source, own, log.sessions.get(start.session));
  }

  finish(): void {
    for (const log of this.open) log.finish();
  }

  /** No quote outlives its day, so whole days may come in any order. */
  private wentBack(source: Source, before: Stamps, stamps: Stamps | undefined): void {
    const [endUs, nextUs] = [timeOf(stamps?.last), timeOf(before.first)];
    if (terminalDayNumber(endUs) < terminalDayNumber(nextUs)) return;
    if (endUs > nextUs + SKEW_US)
      return note(source, 'it overlaps a file before it, whose open quotes were not carried into it');
    const cause = 'it holds an earlier part of the day than a file before it; name the files oldest first';
    throw new FileError(source.name, { cause });
  }
}
