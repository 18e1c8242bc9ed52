// Reads a message from the venue. The journal can keep the text of a book or a quote that a pattern recognises.
// Any other spelling, and every error, is left to the schemas.
import type { z } from 'zod';
import { InputError } from '../base/errors';
import { marketDataSchema, type BookUpdate } from './market-data';
import { checkedJson } from './parse';
import { BOOK, bookOf, QUOTE } from './patterns';
import { reportSchema, type Report } from './reports';
import { venueMessageSchema, type VenueMessage } from './venue-wire';

/** The JSON of some events, without the closing brace. Whoever adds a field to such an event adds it here too. */
export type OpenTexts = Map<object, string>;

export type ReadMessage = VenueMessage & { texts?: OpenTexts };

const HEAD = /\{"type":"frame","frame":\d+,"nowUs":\d+,"lastSeq":\d+,"reports":\[/y;
const MIDDLE = '],"market":[';
/** With no other brace in it, it cannot name either list a second time. */
const TAIL = /^\](?:,"practice":\{[^{}]*\})?\}$/;

/** Right for any object in valid JSON. What it cuts out is parsed, which refuses the rest. */
function endOfObject(text: string, start: number): number {
  for (let at = start, depth = 0, quoted = false; at < text.length; at++) {
    const character = text[at];
    if (character === '"') quoted = !quoted;
    else if (quoted) at += character === '\\' ? 1 : 0;
    else if (character === '{') depth++;
    else if (character === '}' && --depth === 0) return at + 1;
  }
  return text.length;
}

class FrameReader {
  private readonly texts: OpenTexts = new Map();
  private at = 0;

  constructor(private readonly text: string) {}

  /** Null where the frame's own fields are spelt otherwise. */
  read(): ReadMessage | null {
    const { text, texts } = this;
    HEAD.lastIndex = 0;
    if (!HEAD.test(text)) return null;
    const head = text.slice(0, (this.at = HEAD.lastIndex));
    const reports = this.list(() => this.quote() ?? this.other(reportSchema));
    if (!text.startsWith(MIDDLE, this.at)) return null;
    this.at += MIDDLE.length;
    const market = this.list(() => this.book() ?? this.other(marketDataSchema));
    const tail = text.slice(this.at);
    if (!TAIL.test(tail)) return null;
    return Object.assign(checkedJson(venueMessageSchema, head + MIDDLE + tail), { reports, market, texts });
  }

  private list<Item>(next: () => Item): Item[] {
    if (this.text[this.at] === ']') return [];
    const items = [next()];
    while (this.text[this.at] === ',') {
      this.at++;
      items.push(next());
    }
    return items;
  }

  private book(): BookUpdate | null {
    BOOK.lastIndex = this.at;
    const match = BOOK.exec(this.text);
    return match && this.keep(bookOf(match), BOOK.lastIndex);
  }

  /** Parsed, since a long name cut from the frame would keep all of the frame in memory. */
  private quote(): Report | null {
    QUOTE.lastIndex = this.at;
    if (!QUOTE.test(this.text)) return null;
    return this.keep(JSON.parse(this.text.slice(this.at, QUOTE.lastIndex)) as Report, QUOTE.lastIndex);
  }

  private other<Item>(schema: z.ZodType<Item>): Item {
    const start = this.at;
    this.at = endOfObject(this.text, start);
    return checkedJson(schema, this.text.slice(start, this.at));
  }

  private keep<Item extends object>(item: Item, end: number): Item {
    this.texts.set(item, this.text.slice(this.at, end - 1));
    this.at = end;
    return item;
  }
}

/** Takes and refuses exactly what `venueMessageSchema` does, with the same errors. */
export function readVenueMessage(text: string): ReadMessage {
  try {
    const frame = new FrameReader(text).read();
    if (frame) return frame;
  } catch (error) {
    // Read whole, the message is either valid after all, or the error names the place in it.
    if (!(error instanceof InputError)) throw error;
  }
  return checkedJson(venueMessageSchema, text);
}
