// Turns the usual cells of a table's lines into numbers, in one pass over their bytes and with no string or object.
// It refuses nothing: what it is not sure of is left to the general reader, which a property test holds it to.
import {
  CLOCK_BIAS_US,
  EMPTY,
  END,
  IF_COMMA,
  IF_POINT,
  IRREGULAR,
  LEAST,
  LINE_COUNT,
  MAX_KINDS,
  MOST,
  NEW_TEXT_COUNT,
  NUMBER,
  SEPARATOR,
  SPAN,
  STAMP,
  TEXT,
  TIME,
  UNREAD,
  WIDTH,
  type LexedBlock,
} from './lexed-block';
import type { TextNumbers } from './text-numbers';

const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
const PLUS = 43;
const COMMA = 44;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const COLON = 58;
const T = 84;
const Z = 90;
const NOT_DIGITS = 100;
/** By the number of decimals. */
const MICROS_IN_LAST = Float64Array.of(1e6, 1e5, 1e4, 1e3, 100, 10, 1);

/** Where the next `byte` or line end is. It looks at four bytes at a time. */
function nextStop(view: DataView, from: number, byte: number): number {
  const pattern = Math.imul(byte, 0x01010101);
  for (let at = from; ;) {
    const word = view.getInt32(at, true);
    const other = word ^ pattern;
    // The lowest bit that is set is in the first byte that is `byte`, or is at most CR.
    const found = ((((other - 0x01010101) | 0) & ~other) | (((word - 0x0e0e0e0e) | 0) & ~word)) & 0x80808080;
    if (found === 0) {
      at += 4;
      continue;
    }
    at += (31 - Math.clz32(found & ((0 - found) | 0))) >> 3;
    const code = view.getUint8(at);
    if (code === byte || code === LF || code === CR) return at;
    at++;
  }
}

function twoDigits(view: DataView, at: number): number {
  const tens = view.getUint8(at) - ZERO;
  const units = view.getUint8(at + 1) - ZERO;
  return (tens | units | (9 - tens) | (9 - units)) < 0 ? NOT_DIGITS : tens * 10 + units;
}

export class Lexer {
  constructor(private readonly texts: TextNumbers) {}

  lex(block: LexedBlock): void {
    const { head, lines, view } = block;
    const end = head[END] as number;
    const width = head[WIDTH] as number;
    let count = 0;
    let base = 0;
    head[NEW_TEXT_COUNT] = 0;
    for (let at = 0; at < end; count++) {
      const lineEnd = base + width <= block.values.length ? this.line(block, at, base) : -1;
      lines[2 * count] = at;
      lines[2 * count + 1] = lineEnd < 0 ? IRREGULAR : base;
      if (lineEnd >= 0) base += width;
      at = lineEnd < 0 ? nextStop(view, at, LF) : lineEnd;
      at += view.getUint16(at) === (CR << 8) + LF ? 2 : 1;
    }
    lines[2 * count] = end;
    head[LINE_COUNT] = count;
  }

  /** Returns where the line ends, or -1 if it is irregular. */
  private line(block: LexedBlock, from: number, base: number): number {
    const { head, kinds, values, view } = block;
    const separator = head[SEPARATOR] as number;
    const width = head[WIDTH] as number;
    const most = head[MOST] as number;
    let at = from;
    let column = 0;
    for (; ; at++) {
      let code = view.getUint8(at);
      while (code === SPACE) code = view.getUint8(++at);
      const stop = code === QUOTE ? QUOTE : separator;
      if (stop === QUOTE) code = view.getUint8(++at);
      const start = at;
      const kind = column < width ? (kinds[column] as number) : UNREAD;
      let value = NaN;
      if (kind === NUMBER) {
        if (code === MINUS) code = view.getUint8(++at);
        const first = at;
        let digits = 0;
        for (; code >= ZERO && code <= ZERO + 9; code = view.getUint8(++at))
          digits = digits * 10 + (code - ZERO);
        if (at > first) {
          value = digits * 1e6;
          let doubt = 0;
          if (code === POINT || (code === COMMA && stop !== COMMA)) {
            const mark = code;
            const markAt = at;
            for (code = view.getUint8(++at); code >= ZERO && code <= ZERO + 9; code = view.getUint8(++at))
              digits = digits * 10 + (code - ZERO);
            const decimals = at - markAt - 1;
            value = decimals <= 6 ? digits * (MICROS_IN_LAST[decimals] as number) : NaN;
            if (decimals === 3 && view.getUint8(first) !== ZERO) doubt = mark === POINT ? IF_POINT : IF_COMMA;
          }
          value = value > 1e15 || at - first > 20 ? NaN : (first > start ? 0 - value : value) + doubt;
        }
      } else if (kind === TIME) {
        at = this.time(block, at, stop, base + column);
        value = values[base + column] as number;
        code = view.getUint8(at);
      }
      if (code !== stop && code !== LF && code !== CR) {
        at = nextStop(view, at + 1, stop);
        code = view.getUint8(at);
        // Known to be whole, or every value that passes here would be boxed.
        const number = kind === TEXT ? this.texts.numberOf(block, start, at, column) | 0 : 0;
        value = number > 0 ? number : kind === TEXT ? -(start * SPAN + at - start) : NaN;
      } else if (at === start) value = EMPTY;
      if (stop === QUOTE) {
        for (; code === QUOTE && view.getUint8(at + 1) === QUOTE; code = view.getUint8(at)) {
          at = nextStop(view, at + 2, QUOTE);
          value = NaN;
        }
        if (code !== QUOTE) return -1;
        code = view.getUint8(++at);
      }
      if (column < width) values[base + column] = value;
      if (column >= most && value !== EMPTY) return -1;
      column++;
      if (code === LF || code === CR) break;
      if (code !== separator) return -1;
    }
    if (column < (head[LEAST] as number)) return -1;
    for (; column < width; column++) values[base + column] = EMPTY;
    return at;
  }

  /** Returns how far it has read. The value goes straight to its place, since one that is returned is boxed. */
  private time(block: LexedBlock, start: number, stop: number, place: number): number {
    const { values, view } = block;
    values[place] = NaN;
    let at = start;
    if (view.getUint8(start + 2) !== COLON) {
      at += view.getUint8(start + 13) === COLON ? 11 : 9;
      const code = view.getUint8(at - 1);
      if (code !== T && code !== SPACE && code !== MINUS) return this.epoch(block, start, place);
    }
    const hours = twoDigits(view, at);
    let minutes = twoDigits(view, at + 3);
    const seconds = twoDigits(view, at + 6);
    const isClock = view.getUint8(at + 2) === COLON && view.getUint8(at + 5) === COLON;
    if (!isClock || hours > 23 || minutes > 59 || seconds > 59) return this.epoch(block, start, place);
    const date = at > start ? this.texts.numberOf(block, start, at - 1, MAX_KINDS) : 0;
    if (at > start && date === 0) return start;
    minutes += hours * 60;
    let micros = 0;
    let code = view.getUint8((at += 8));
    if (code === POINT || (code === COMMA && stop !== COMMA)) {
      const first = ++at;
      for (code = view.getUint8(at); code >= ZERO && code <= ZERO + 9; code = view.getUint8(++at))
        if (at - first < 6) micros = micros * 10 + (code - ZERO);
      if (at === first || at - first > 9) return start;
      if (at - first < 6) micros *= MICROS_IN_LAST[at - first] as number;
    }
    const hasOffset = code === Z || code === PLUS || code === MINUS;
    if (code === Z) at++;
    else if (hasOffset) {
      // `+01`, `+0100` or `+01:00`.
      const offsetHours = twoDigits(view, at + 1);
      const minutesAt = view.getUint8((at += 3)) === COLON ? at + 1 : at;
      const offsetMinutes = twoDigits(view, minutesAt);
      if (offsetHours > 14) return start;
      if (offsetMinutes <= 59) at = minutesAt + 2;
      minutes -= (offsetHours * 60 + (offsetMinutes <= 59 ? offsetMinutes : 0)) * (code === PLUS ? 1 : -1);
    }
    const clockUs = (minutes * 60 + seconds) * 1e6 + micros + CLOCK_BIAS_US;
    values[place] = (2 * date + (hasOffset ? 1 : 0)) * STAMP + clockUs;
    return at;
  }

  /** Seconds, milliseconds, microseconds or nanoseconds since 1970. */
  private epoch({ values, view }: LexedBlock, start: number, place: number): number {
    let at = start;
    let us = 0;
    for (let code = view.getUint8(at); code >= ZERO && code <= ZERO + 9; code = view.getUint8(++at))
      if (at - start < 16) us = us * 10 + (code - ZERO);
    const length = at - start;
    if (length < 10 || length > 19 || length % 3 !== 1) return start;
    if (length < 16) us *= MICROS_IN_LAST[length - 10] as number;
    if (us >= 1e15 && us < 4e15) values[place] = -us;
    return at;
  }
}
