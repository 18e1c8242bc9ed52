// A FIX log as quote changes. What its messages mean is the tracker's business, as on a live link.
import { getOrCreate } from '../../../shared/base/collections';

import type { FileOptions } from '../../../shared/compliance/imports/options';
import { STANDARD_TAGS, type TagMap } from '../../../shared/protocol/fix/dialect';
import { venueTimeOf } from '../../../shared/protocol/fix/fields';
import { FINDINGS, findingWords, type Finding } from '../../../shared/protocol/fix/findings';
import type { TrackedChange } from '../../../shared/protocol/fix/live-quotes';
import { integrityFault, parseFix } from '../../../shared/protocol/fix/message';
import { NO_SIDES } from '../../../shared/protocol/fix/quote-entries';
import { QuoteTracker } from '../../../shared/protocol/fix/quote-tracker';
import { counted, FileError, placed, ValueError } from './file-error';
import { isCutShort, messagesOn, Oddity } from './fix-lines';
import { linesOf } from './lines';
import type { FixLogObserver, LogField, LogPlace, LogSink } from './log-rows';
import { note, type Source } from './source';

export { isFixLog } from './fix-lines';

const QUOTING_TYPES = new Set(['S', 'i', 'Z', 'AI', 'b', 'CW']);
const TAGS: Record<LogField, string> = { time: '60', isin: '48', bid: '132 or 632', ask: '133 or 634' };

export function logTagsOf({ fixTags = STANDARD_TAGS, marketMakingTag, sizes }: FileOptions): TagMap {
  return {
    ...fixTags,
    sizeUnit: sizes ?? fixTags.sizeUnit,
    marketMaking: marketMakingTag ?? fixTags.marketMaking,
  };
}

class FixLog {
  private readonly tracker: QuoteTracker;

  private readonly findings = new Map<Finding, Oddity>();
  private readonly odd = {
    notFix: new Oddity(),
    garbled: new Oddity(),
    empty: new Oddity(),
    cut: new Oddity(),
  };
  private readonly place: LogPlace;
  private readonly observer: FixLogObserver | undefined;

  constructor(
    private readonly source: Source,
    private readonly sink: LogSink,
  ) {
    this.observer = source.options.fixObserver;
    const place: LogPlace = (this.place = {
      line: 0,
      fault: (field, cause, settledBy) =>
        new FileError(source.name, { line: place.line, column: `tag ${TAGS[field]}`, cause, settledBy }),
    });

    this.tracker = new QuoteTracker({
      quotedIn: sink.quotedIn,
      tags: logTagsOf(source.options),
      quotePerVenue: true,
      found: (finding, isin) => {
        if (!isin || sink.quotedIn(isin))
          getOrCreate(this.findings, finding, () => new Oddity()).add(place.line);
      },
    });
  }

  takeLine(line: string): void {
    this.place.line++;
    const messages = messagesOn(line);
    if (messages.length === 0 && line.trim() !== '') this.odd.notFix.add(this.place.line);
    for (const text of messages) this.placing(() => this.take(text));
  }

  finish(): void {
    const { tracker, source, observer } = this;
    this.placing(() => this.pass(tracker.expire(Infinity)));

    const { answers, repeats } = tracker.counts;
    const { quotes, cancels } = tracker.unanswered;
    if (quotes > 0 && answers === 0) {
      const cause =
        "the log has quotes but no acknowledgement (35=AI or b); it must hold the venue's messages too";
      this.refuse(new FileError(source.name, { cause }));
    }
    const found = (finding: Finding, count: number, line: number | null): void => {
      if (count > 0 && observer) observer.finding(finding, count, line);
      else if (count > 0 && FINDINGS[finding].effect !== 'assumed')
        note(source, findingWords(finding, count) + (line === null ? '' : `, first on line ${line}`));
    };
    for (const [finding, { count, firstLine }] of this.findings) found(finding, count, firstLine);
    found('unanswered', quotes, null);
    found('unansweredCancel', cancels, null);
    const { notFix, garbled, empty, cut } = this.odd;
    for (const words of [
      ...notFix.words('line', 'with no FIX message left out'),
      ...cut.words('message', 'cut short and left out'),
      ...garbled.words('message', 'read although the length or checksum does not fit'),
      ...empty.words('message', 'read without a field that has no value'),
      ...(repeats > 0 ? [`${counted(repeats, 'resent message')} counted once`] : []),
    ])
      note(source, words);
  }

  private take(text: string): void {
    const { tracker, place, odd } = this;
    if (isCutShort(text)) {
      // Half a size or half a list of instruments would be read as a whole one.
      if (!/35=[0-2A45WXV]\W/.test(text))
        throw new ValueError('the message is cut short: it ends before its CheckSum (10)');
      return odd.cut.add(place.line);
    }
    // A copy, since a quote that waits for its answer would otherwise keep its whole chunk of the file alive.
    const message = parseFix(Buffer.from(text).toString());
    // Decoding changes the bytes of other text, and so its checksum.
    if (integrityFault(text) && /^\p{ASCII}*$/u.test(text)) odd.garbled.add(place.line);
    if (message.emptyTags.length > 0) odd.empty.add(place.line);
    this.observer?.message(message, this.sink.quotedIn, place);
    const { repeats } = tracker.counts;
    const changes = tracker.take(message);
    this.pass(changes);
    const isDated =
      changes.length === 0 && tracker.counts.repeats === repeats && message.get(52) !== undefined;
    if (isDated && QUOTING_TYPES.has(message.type)) this.sink.cover(venueTimeOf(message), place);
  }

  private pass(changes: TrackedChange[]): void {
    for (const change of changes) {
      this.sink.take(
        change.isin,
        change.doubt ? { ...change, ...NO_SIDES, undetermined: true } : change,
        this.place,
      );
    }
  }

  private placing(task: () => void): void {
    try {
      task();
    } catch (error) {
      this.refuse(placed(error, this.source.name, this.place.line));
    }
  }

  private refuse(error: unknown): void {
    if (!this.observer || !(error instanceof FileError)) throw error;
    this.observer.fault(error);
  }
}

export function readFixLog(source: Source, sink: LogSink): void {
  const log = new FixLog(source, sink);
  for (const line of linesOf(source)) log.takeLine(line);
  log.finish();
}
