// A FIX log as quote changes. What its messages mean is the tracker's business, as on a live link.
import { getOrCreate } from '../../../shared/base/collections';

import type { FileOptions } from '../../../shared/compliance/imports/options';
import { STANDARD_TAGS, type TagMap } from '../../../shared/protocol/fix/dialect';
import { sessionOf, venueTimeOf } from '../../../shared/protocol/fix/fields';
import { FINDINGS, findingWords, type Finding } from '../../../shared/protocol/fix/findings';
import type { TrackedChange } from '../../../shared/protocol/fix/live-quotes';
import { integrityFault, parseFix, type FixMessage } from '../../../shared/protocol/fix/message';
import { NO_SIDES } from '../../../shared/protocol/fix/quote-entries';
import { QuoteTracker } from '../../../shared/protocol/fix/quote-tracker';
import { FileError, placed, ValueError } from './file-error';
import { isCutShort, messagesOn, Oddity } from './fix-lines';
import { linesOf } from './lines';
import type { FixLogObserver, LogField, LogPlace, LogSink } from './log-rows';
import { note, type Source } from './source';
import { counted } from '../../../shared/base/words';

const MAX_SESSIONS = 1000;
const QUOTING_TYPES = new Set(['S', 'i', 'Z', 'AI', 'b', 'CW']);
const TAGS: Record<LogField, string> = { time: '60', isin: '48', bid: '132 or 632', ask: '133 or 634' };

export function logTagsOf({ fixTags = STANDARD_TAGS, marketMakingTag, sizes }: FileOptions): TagMap {
  return {
    ...fixTags,
    sizeUnit: sizes ?? fixTags.sizeUnit,
    marketMaking: marketMakingTag ?? fixTags.marketMaking,
  };
}

/** The first and the latest SendingTime (52), as written. */
export interface Stamps {
  first: string;
  last: string;
}

function noOddities(): Record<'notFix' | 'garbled' | 'empty' | 'cut', Oddity> {
  return { notFix: new Oddity(), garbled: new Oddity(), empty: new Oddity(), cut: new Oddity() };
}

/** One file, or several that follow each other. */
export class FixLog {
  /** By session. */
  readonly sessions = new Map<string, Stamps>();
  private readonly tracker: QuoteTracker;

  private readonly findings = new Map<Finding, Oddity>();
  private odd = noOddities();
  private readonly place: LogPlace;
  private readonly observer: FixLogObserver | undefined;

  constructor(
    private source: Source,
    private readonly sink: LogSink,
  ) {
    this.observer = source.options.fixObserver;
    const place: LogPlace = (this.place = {
      line: 0,
      fault: (field, cause, settledBy) =>
        new FileError(this.source.name, { line: place.line, column: `tag ${TAGS[field]}`, cause, settledBy }),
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

  read(source: Source): void {
    const { place, tracker } = this;
    const repeatsBefore = tracker.counts.repeats;
    [this.source, this.odd, place.line] = [source, noOddities(), 0];
    for (const line of linesOf(source)) {
      place.line++;
      const messages = messagesOn(line);
      if (messages.length === 0 && line.trim() !== '') this.odd.notFix.add(place.line);
      for (const text of messages) this.placing(() => this.take(text));
    }
    for (const [finding, { count, firstLine }] of this.findings) this.report(finding, count, firstLine);
    this.findings.clear();
    const { notFix, garbled, empty, cut } = this.odd;
    const repeats = tracker.counts.repeats - repeatsBefore;
    for (const words of [
      ...notFix.words('line', 'with no FIX message left out'),
      ...cut.words('message', 'cut short and left out'),
      ...garbled.words('message', 'read although the length or checksum does not fit'),
      ...empty.words('message', 'read without a field that has no value'),
      ...(repeats > 0 ? [`${counted(repeats, 'resent message')} counted once`] : []),
    ])
      note(source, words);
  }

  /** After its last file. */
  finish(): void {
    const { tracker, source } = this;
    this.placing(() => this.pass(tracker.expire(Infinity)));
    const { quotes, cancels } = tracker.unanswered;
    if (quotes > 0 && tracker.counts.answers === 0) {
      const cause =
        "the log has quotes but no acknowledgement (35=AI or b); it must hold the venue's messages too";
      this.refuse(new FileError(source.name, { cause }));
    }
    this.report('unanswered', quotes, null);
    this.report('unansweredCancel', cancels, null);
  }

  private report(finding: Finding, count: number, line: number | null): void {
    if (count === 0) return;
    if (this.observer) this.observer.finding(finding, count, line, this.source.name);
    else if (FINDINGS[finding].effect !== 'assumed')
      note(this.source, findingWords(finding, count) + (line === null ? '' : `, first on line ${line}`));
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
    this.heard(message);
    this.observer?.message(message, this.sink.quotedIn, place);
    const { repeats } = tracker.counts;
    const changes = tracker.take(message);
    this.pass(changes);
    const isDated =
      changes.length === 0 && tracker.counts.repeats === repeats && message.get(52) !== undefined;
    if (isDated && QUOTING_TYPES.has(message.type)) this.sink.cover(venueTimeOf(message), place);
  }

  private heard(message: FixMessage): void {
    const [session, sent] = [sessionOf(message), message.get(52)];
    const known = this.sessions.get(session);
    if (known && sent) known.last = sent;
    else if (sent && this.sessions.size < MAX_SESSIONS)
      this.sessions.set(session, { first: sent, last: sent });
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
