// Some whole lines of a table as bytes, and what the lexer has made of them, in one piece of memory that two
// threads can share. Like the lexer it imports nothing, so that a thread starts at once.

export const UNREAD = 0;
export const TEXT = 1;
export const NUMBER = 2;
export const TIME = 3;
export const MAX_KINDS = 256;

/** How to lex a table's lines. */
export interface Plan {
  /** By column, as far as the last that is read. */
  kinds: readonly number[];
  /** The cells that a line must have, and may fill. */
  least: number;
  most: number;
}

// A cell's value is EMPTY, or NaN where only the general reader can say, or else by its kind:
// - NUMBER: millionths. `1.000` and `1,000` could be thousands, and have IF_POINT or IF_COMMA added.
// - TEXT: the text's number; or, for one that is not kept, less than zero by `start * SPAN + length`.
// - TIME: less than zero by microseconds since 1970; or `(2 * date + hasOffset) * STAMP + clock`, where `date` is a
//   text's number or 0, and `clock` is microseconds since midnight, less any offset, plus CLOCK_BIAS_US.
export const EMPTY = Infinity;
export const IF_POINT = 0.25;
export const IF_COMMA = 0.5;
export const SPAN = 2 ** 24;
export const STAMP = 2 ** 38;
export const CLOCK_BIAS_US = 15 * 3600e6;
export const MAX_TEXTS = 2 ** 14;

/** In place of a line's first value, where the general reader must split it. */
export const IRREGULAR = -1;

export const END = 0;
export const SEPARATOR = 1;
export const WIDTH = 2;
export const LEAST = 3;
export const MOST = 4;
export const LINE_COUNT = 5;
export const NEW_TEXT_COUNT = 6;
const HEAD_FIELDS = 8;
/** The lexer looks this far beyond a line's end. */
const SLACK_BYTES = 64;

export class LexedBlock {
  readonly head: Int32Array;
  readonly kinds: Uint8Array;
  readonly values: Float64Array;
  /** For each line, its first byte and its first value. The last is followed by its end. */
  readonly lines: Int32Array;
  /** The first byte and the end of each text that was given a number here. */
  readonly newTexts: Int32Array;
  readonly bytes: Buffer;
  readonly view: DataView;

  static sizeFor(capacity: number): number {
    return 13 * capacity + 8 + 8 * MAX_TEXTS + 4 * HEAD_FIELDS + MAX_KINDS + SLACK_BYTES;
  }

  /** `capacity` is in bytes of text, and a multiple of eight. */
  constructor(
    readonly capacity: number,
    memory: ArrayBufferLike = new ArrayBuffer(LexedBlock.sizeFor(capacity)),
  ) {
    const after = (part: ArrayBufferView): number => part.byteOffset + part.byteLength;
    this.values = new Float64Array(memory, 0, capacity / 2);
    this.lines = new Int32Array(memory, after(this.values), 2 * capacity + 2);
    this.newTexts = new Int32Array(memory, after(this.lines), 2 * MAX_TEXTS);
    this.head = new Int32Array(memory, after(this.newTexts), HEAD_FIELDS);
    this.kinds = new Uint8Array(memory, after(this.head), MAX_KINDS);
    this.bytes = Buffer.from(memory, after(this.kinds), capacity + SLACK_BYTES);
    this.view = new DataView(memory, after(this.kinds), capacity + SLACK_BYTES);
  }

  fill(text: Uint8Array, separator: number, plan: Plan): void {
    // `set` copies to shared memory a word at a time.
    this.bytes.fill(text, 0, text.length);
    // The last line's end may be a CR, which must not pair with what was here before.
    this.bytes[text.length] = 0;
    this.head[END] = text.length;
    this.head[SEPARATOR] = separator;
    this.follow(plan);
  }

  follow({ kinds, least, most }: Plan): void {
    this.kinds.set(kinds);
    this.head[WIDTH] = kinds.length;
    this.head[LEAST] = least;
    this.head[MOST] = Math.min(most, 2 ** 30);
  }
}
