import { integrityFault, parseFix } from '../../../shared/protocol/fix/message';
import type { QuoteTags } from '../../../shared/protocol/fix/quote-entries';
import { QuoteTracker, venueTimeOf } from '../../../shared/protocol/fix/quote-tracker';
import { counted, FileError, placed } from './file-error';
import { MAX_TITLE_ROWS } from './header';
import { linesOf } from './lines';
import type { LogField, LogPlace, LogSink } from './log-rows';
import { note, type Source } from './source';
import { isZip } from './workbook';

// eslint-disable-next-line no-control-regex
const MESSAGE_START = /8=FIXT?\.\d\.\d(\x01|\||\^A)/;
const QUOTING_TYPES = new Set(['S', 'i', 'Z', 'AI', 'b']);
const TAGS: Record<LogField, string> = { time: '60', isin: '48', bid: '132 or 632', ask: '133 or 634' };

export function isFixLog(source: Source): boolean {
  if (isZip(source)) return false;
  let count = 0;
  for (const line of linesOf(source)) {
    if (MESSAGE_START.test(line)) return true;
    // A table's row may quote a FIX message, but its headings come first.
    if (++count > MAX_TITLE_ROWS || /isin.{0,200}bid.{0,200}(ask|offer)/i.test(line.slice(0, 500))) break;
  }
  return false;
}

/** Counts one kind of oddity, and remembers where it first was. */
class Oddity {
  count = 0;
  firstLine = 0;

  add(line: number): void {
    if (this.count++ === 0) this.firstLine = line;
  }

  report(source: Source, noun: string, what: string): void {
    if (this.count > 0) note(source, `${counted(this.count, noun)} ${what}, first on line ${this.firstLine}`);
  }
}

function tagsOf({ options }: Source): QuoteTags {
  const [, tag, value] = /^(\d+)=(.+)$/.exec(options.marketMakingTag ?? '') ?? [];
  return value ? { marketMaking: { tag: Number(tag), value } } : {};
}

export function readFixLog(source: Source, sink: LogSink): void {
  const tracker = new QuoteTracker({ quotedIn: sink.quotedIn, tags: tagsOf(source) });
  const [notFix, garbled, unmatched] = [new Oddity(), new Oddity(), new Oddity()];
  const place: LogPlace = {
    line: 0,
    fault: (field, cause, settledBy) =>
      new FileError(source.name, { line: place.line, column: `tag ${TAGS[field]}`, cause, settledBy }),
  };

  function take(text: string): void {
    // A copy, since a quote that waits for its answer would otherwise keep its whole chunk of the file alive.
    const message = parseFix(Buffer.from(text).toString());
    // Decoding changes the bytes of other text, and so its checksum.
    if (integrityFault(text) && /^\p{ASCII}*$/u.test(text)) garbled.add(place.line);
    const { repeats, unmatchedAcknowledgements } = tracker.counts;
    const changes = tracker.take(message);
    for (const change of changes) sink.take(change.isin, change, place);
    if (tracker.counts.unmatchedAcknowledgements > unmatchedAcknowledgements) unmatched.add(place.line);
    const isDated =
      changes.length === 0 && tracker.counts.repeats === repeats && message.get(52) !== undefined;
    if (isDated && QUOTING_TYPES.has(message.type)) sink.cover(venueTimeOf(message), place);
  }

  for (const line of linesOf(source)) {
    place.line++;
    try {
      const start = MESSAGE_START.exec(line);
      // `cat -v` and some editors write SOH as ^A.
      if (start) take(start[1] === '^A' ? line.replaceAll('^A', '\x01').trimEnd() : line.trimEnd());
      else if (line.trim() !== '') notFix.add(place.line);
    } catch (error) {
      throw placed(error, source.name, place.line);
    }
  }

  const { requests, answers, repeats } = tracker.counts;
  if (requests > 0 && answers === 0) {
    const cause =
      "the log has quotes but no acknowledgement (35=AI or b); it must hold the venue's messages too";
    throw new FileError(source.name, { cause });
  }
  notFix.report(source, 'line', 'with no FIX message left out');
  garbled.report(source, 'message', 'read although the length or checksum does not fit');
  unmatched.report(source, 'acknowledgement', 'with no quote before it left out');
  if (repeats > 0) note(source, `${counted(repeats, 'resent message')} counted once`);
}
