import { expect, test } from 'vitest';
import { checkedJson } from '../../../src/shared/protocol/parse';
import { parseRecorded } from '../../../src/shared/protocol/patterns';
import { readVenueMessage } from '../../../src/shared/protocol/read-message';
import { venueMessageSchema } from '../../../src/shared/protocol/venue-wire';
import { Random } from '../../../src/venue/random';

const [venueUs, isin] = [1_647_331_200_000_000, 'BE0000352618'];
const levels = (depth: number) => Array.from({ length: depth }, (_, n) => [`-95.0${n}`, `${n}`]);
const book = (depth: number) => ({
  kind: 'book',
  venueUs,
  isin,
  bids: levels(depth),
  asks: levels(5 - depth),
});
const quote = (more: object) => ({
  ...{ kind: 'quote', seq: 7, venueUs, isin, quoteId: 'Q1', state: 'live' },
  bid: { price: '95.05', size: '0.5', hiddenSize: '10', strikerLimit: '0' },
  ...{ ask: null, marketMaking: true, trader: 'T1', algorithm: null, cause: 'amended', ...more },
});
const rejected = {
  kind: 'rejected',
  seq: 8,
  venueUs,
  requestId: 'r',
  reason: `"}],\\${JSON.stringify(book(1))}`,
};
const frame = (reports: object[], market: object[], more = {}) =>
  JSON.stringify({ type: 'frame', frame: 1, nowUs: venueUs, lastSeq: 8, reports, market, ...more });

const FRAMES = [
  frame([], []),
  frame([], [book(0), book(3)]),
  frame([quote({})], []),
  frame(
    [quote({ algorithm: 'A', ask: { price: '1', size: '1' }, requestId: 'r/1' }), rejected],
    [book(5), { kind: 'lastTrade', venueUs, isin, price: '95', size: '5' }, book(1)],
    { practice: { paused: false, speed: 1, slowedTo: null, skipping: false, colleagueQuoting: false } },
  ),
];

/** Each of these makes another spelling, another value or no JSON at all, by where it lands. */
const INSERTIONS = [
  ...['', ' ', '\n', '0', '9', '-', '.', '.0', 'e0', '0000000', '"', '\\', '\\u0030', 'é', '\ud800'],
  ...['{', '}', '[', ']', ',', ':', ',1', ',null', ',["1","1"]', ',"extra":1', ',"localUs":1', ',"v":2'],
  ...[',"isin":"DK0009923807"', ',"seq":9', ',"market":[]', ',"reports":[]', ',"m\\u0061rket":[]'],
  ...[',"__proto__":{}', ',"doubt":"x"', ',"type":"pong","token":1', `,${JSON.stringify(book(2))}`],
];

function outcomeOf(read: () => object) {
  try {
    return JSON.stringify(read());
  } catch (error) {
    return String(error);
  }
}

/** Returns how many events came with their text. */
function compare(text: string) {
  let texts = new Map<object, string>();
  const found = outcomeOf(() => {
    const { texts: kept, ...message } = readVenueMessage(text);
    texts = kept ?? texts;
    return message;
  });
  const expected = outcomeOf(() => checkedJson(venueMessageSchema, text));
  if (found !== expected) expect({ text, outcome: found }).toEqual({ text, outcome: expected });
  for (const [event, open] of texts)
    if (`${open}}` !== JSON.stringify(event)) expect.fail(`${open} in ${text}`);
  return texts.size;
}

test('books and quotes in the plain spelling come with their text', () => {
  expect(FRAMES.map(compare)).toEqual([0, 2, 1, 3]);
});

test('values at the edge of a rule are taken or refused as the schema does', () => {
  const side = (price: string, size = '1') => quote({ bid: { price, size } });
  const quotes = [
    ...['0', '0.000', '-1', '-0', '0.000001', '00000001', '1.', '.1', ''].map((size) => side('1', size)),
    ...['12345678.123456', '123456789', '1.1234567', '+1', '1e2'].map((price) => side(price)),
    ...[0, -1, 1.5, 9e15, 2 ** 53 - 1, 2 ** 53, 1e21].flatMap((n) => [
      quote({ seq: n }),
      quote({ venueUs: n }),
    ]),
    ...['', 'x'.repeat(64), 'x'.repeat(65), 'a b', null].map((trader) => quote({ trader })),
    ...[quote({ state: 'gone' }), quote({ cause: 'snapshot' }), quote({ isin: 'BE000035261X' })],
  ];
  const books = [levels(6), [['1']], [['1', '1', '1']], [[1, 1]]].map((bids) => ({ ...book(1), bids }));
  const kept = [...quotes.map((it) => frame([it], [])), ...books.map((it) => frame([], [it]))].map(compare);
  expect(kept.filter(Boolean)).toHaveLength(5);
});

test('a changed frame gives what the schema gives, and a text is always that of its event', () => {
  const random = new Random('frames');
  let kept = 0;
  for (let run = 0; run < 5000; run++) {
    let text = random.pick(FRAMES);
    for (let changes = random.chance(0.8) ? 1 : 2; changes > 0; changes--) {
      const joints = [...text.matchAll(/[,}\]]/g)].map(({ index }) => index);
      const at = random.chance(0.5) ? random.pick([0, ...joints]) : random.integer(0, text.length);
      text = text.slice(0, at) + random.pick(INSERTIONS) + text.slice(at + random.pick([0, 0, 0, 1, 2]));
    }
    kept += compare(text);
  }
  expect(kept).toBeGreaterThan(500);
});

test('a recorded book, however it is changed, is read as JSON.parse reads it', () => {
  const random = new Random('recorded');
  const lines = [0, 1, 2, 3, 4, 5].flatMap((depth) =>
    [0, 1, venueUs + 1, 9e15 - 1, 2 ** 53, 1.5, -1].map((localUs) =>
      JSON.stringify({ ...book(depth), localUs }),
    ),
  );
  const changed = Array.from({ length: 5000 }, () => {
    const line = random.pick(lines);
    const at = random.integer(0, line.length);
    return line.slice(0, at) + random.pick(INSERTIONS) + line.slice(at + random.pick([0, 0, 1, 2]));
  });
  const differs = (line: string) =>
    outcomeOf(() => parseRecorded(line)) !== outcomeOf(() => JSON.parse(line));
  expect([...lines, ...changed].filter(differs)).toEqual([]);
});
