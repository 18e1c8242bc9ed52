// The FIX messages in a log's lines, each after any prefix, and any number on a line.
import { MAX_TITLE_ROWS } from './header';
import { linesOf } from './lines';
import type { Source } from './source';
import { isZip } from './workbook';
import { counted } from '../../../shared/base/words';

// eslint-disable-next-line no-control-regex
const MESSAGE_START = /8=FIXT?\.\d\.\d(\x01|\||\^A|<SOH>|\\u0001|\\x01)/;
/** BodyLength or MsgType must follow, so that a Text that mentions "8=FIX.4.4" starts nothing. */
// eslint-disable-next-line no-control-regex
const NEXT_START = /(?=8=FIXT?\.\d\.\d[\x01|](?:9|35)=)/;
// eslint-disable-next-line no-control-regex
const CHECKSUM = /[\x01|]10=\d/;
/** What a log in JSON has after the message's CheckSum. */
const AFTER_QUOTED_MESSAGE = /(?<=10=\d{3}(?:\||\\u0001|\\x01)?)"[,}].*/;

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

export function messagesOn(line: string): string[] {
  const start = MESSAGE_START.exec(line);
  if (!start) return [];
  // `cat -v` and some editors write SOH as ^A or <SOH>, and a log in JSON escapes it.
  const [, separator = ''] = start;
  const rest = line.startsWith('{')
    ? line.slice(start.index).replace(AFTER_QUOTED_MESSAGE, '')
    : line.slice(start.index);
  const text = (separator.length > 1 ? rest.replaceAll(separator, '\x01') : rest).trimEnd();
  return text.includes('8=FIX', 1) ? text.split(NEXT_START) : [text];
}

/** True for a message that states its length, and ends before its CheckSum (10) and short of that length. */
export function isCutShort(text: string): boolean {
  const [head = '', length] = /^8=[^=]*9=(\d+)./.exec(text) ?? [];
  return length !== undefined && !CHECKSUM.test(text) && text.length < head.length + Number(length) - 1;
}

/** Counts one kind of oddity, and remembers where it first was. */
export class Oddity {
  count = 0;
  firstLine = 0;

  add(line: number): void {
    if (this.count++ === 0) this.firstLine = line;
  }

  words(noun: string, what: string): string[] {
    return this.count > 0 ? [`${counted(this.count, noun)} ${what}, first on line ${this.firstLine}`] : [];
  }
}
