// Books and quotes come by the million, so patterns recognise one that is valid and spelt exactly as `JSON.stringify`
// would write it. That spares the schema's pass, and a book is read in a third of the time that `JSON.parse` takes.
import { ISIN } from '../market/instrument';
import { DECIMAL } from '../market/units';
import { ID } from './fields';
import { BOOK_DEPTH, type BookUpdate, type Levels } from './market-data';
import { quoteCauseSchema, quoteStateSchema } from './reports';

const unanchored = ({ source }: RegExp): string => source.slice(1, -1);
const oneOf = (words: readonly string[]): string => `"(?:${words.join('|')})"`;
const optional = (name: string, value: string): string => `(?:,"${name}":${value})?`;

/** Under 9e15, and so exact in a double. */
const COUNT = '(?:[1-8]\\d{15}|[1-9]\\d{0,14})';
const TIME = `(?:${COUNT}|0)`;
const NAME = `"${unanchored(ID)}"`;
const NUMBER = `"${unanchored(DECIMAL)}"`;
const POSITIVE = `"(?=[\\d.]*[1-9])${unanchored(DECIMAL)}"`;

const HIDDEN = optional('hiddenSize', POSITIVE) + optional('strikerLimit', NUMBER);
const SIDE = `(?:\\{"price":${NUMBER},"size":${POSITIVE}${HIDDEN}\\}|null)`;
export const QUOTE = new RegExp(
  `\\{"kind":"quote","seq":${COUNT},"venueUs":${TIME},"isin":"${unanchored(ISIN)}","quoteId":${NAME},` +
    `"state":${oneOf(quoteStateSchema.shape.state.options)},"bid":${SIDE},"ask":${SIDE},` +
    `"marketMaking":(?:true|false),"trader":${NAME},"algorithm":(?:${NAME}|null),` +
    `"cause":${oneOf(quoteCauseSchema.options)}${optional('requestId', NAME)}\\}`,
  'y',
);

function bookFields(number: string): string {
  const level = `\\["(${number})","(${number})"\\]`;
  const levels = `\\[(?:${level}${`(?:,${level}`.repeat(BOOK_DEPTH - 1)}${')?'.repeat(BOOK_DEPTH)}\\]`;
  return `"kind":"book","venueUs":(${TIME}),"isin":"(${unanchored(ISIN)})","bids":${levels},"asks":${levels}`;
}

const [BIDS, ASKS, RECEIVED] = [3, 3 + 2 * BOOK_DEPTH, 3 + 4 * BOOK_DEPTH];
export const BOOK = new RegExp(`\\{${bookFields(unanchored(DECIMAL))}\\}`, 'y');
/** Its numbers were checked when it came. */
const RECORDED_BOOK = new RegExp(`^\\{${bookFields('[-.\\d]+')},"localUs":(${TIME})\\}$`);

/** `Number` is slow on more than ten digits. */
function timeOf(digits = ''): number {
  let time = 0;
  for (let at = 0; at < digits.length; at++) time = time * 10 + (digits.charCodeAt(at) - 48);
  return time;
}

function levelsOf(match: RegExpExecArray, first: number): Levels {
  let depth = 0;
  while (depth < BOOK_DEPTH && match[first + 2 * depth] !== undefined) depth++;
  const levels: Levels = new Array<Levels[number]>(depth);
  for (let level = 0, at = first; level < depth; level++, at += 2)
    levels[level] = [match[at] as string, match[at + 1] as string];
  return levels;
}

export function bookOf(match: RegExpExecArray): BookUpdate {
  const [bids, asks] = [levelsOf(match, BIDS), levelsOf(match, ASKS)];
  return { kind: 'book', venueUs: timeOf(match[1]), isin: match[2] as string, bids, asks };
}

/** As `JSON.parse`, for an event in the journal. */
export function parseRecorded(json: string): unknown {
  const match = RECORDED_BOOK.exec(json);
  if (!match) return JSON.parse(json);
  const book: BookUpdate & { localUs?: number } = bookOf(match);
  book.localUs = timeOf(match[RECEIVED]);
  return book;
}
