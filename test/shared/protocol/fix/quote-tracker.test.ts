import { expect, test } from 'vitest';
import { parseFix } from '../../../../src/shared/protocol/fix/message';
import { formatQuoted, STANDARD_TAGS } from '../../../../src/shared/protocol/fix/dialect';
import { fixYield } from '../../../../src/shared/protocol/fix/numbers';
import { MAX_UNANSWERED } from '../../../../src/shared/protocol/fix/sent-requests';
import { QuoteTracker, type TrackerOptions } from '../../../../src/shared/protocol/fix/quote-tracker';
import { formatUtc } from '../../../../src/shared/market/time';

const SIDES = '132=99|133=99.1|134=10000000|135=10000000';
const message = (from: string, to: string) => (time: string, body: string) =>
  parseFix(
    `8=FIX.4.4|${body}|49=${from}|56=${to}|52=${time.includes('-') ? time : `20220315-${time}`}:00|10=000|`,
  );
const [sent, received] = [message('MM', 'V'), message('V', 'MM')];
const quote = (id: string, isin: string, time: string, more = '') => [
  sent(time, `35=S|117=${id}|48=${isin}|${SIDES}${more}`),
  received(time, `35=AI|117=${id}|297=0`),
];
const fill = (time: string, name: string, more = '') =>
  received(time, `35=8|150=F|11=${name}|54=1|32=4000000${more}`);
const trackerOf = (options: Partial<TrackerOptions> = {}) =>
  new QuoteTracker({
    quotedIn: (isin) => (isin === 'BILL' ? 'yield' : 'price'),
    tags: STANDARD_TAGS,
    found() {},
    ...options,
  });

function story(messages, tracker = trackerOf()) {
  return messages
    .flatMap((it) => tracker.take(it))
    .map(
      ({ atUs, isin, quoteId, cause, bid }) =>
        `${formatUtc(atUs).slice(11, 16)} ${quoteId} ${isin} ${cause} ${(bid?.size ?? 0) / 1e6}`,
    );
}

test("a quote counts from its acknowledgement's time, and a rejected one changes nothing", () => {
  expect(
    story([
      sent('09:00', `35=S|117=1|48=A|${SIDES}`),
      received('09:02', '35=AI|117=1|297=0|60=20220315-09:01:00'),
      sent('09:03', '35=S|117=2|48=A|132=junk|134=5'),
      received('09:03', '35=AI|117=2|297=5'),
      fill('09:04', '2'),
      fill('09:05', '1'),
    ]),
  ).toEqual(['09:01 MM A entered 10', '09:05 MM A filled 6']);
});

test('fills empty a side, but not of a replaced quote or on another day', () => {
  const fills = ['09:02', '09:03', '09:04'].map((time) => fill(time, '2'));
  const others = [fill('09:05', '1'), fill('20220316-09:00', '2')];
  expect(
    story([...quote('1', 'A', '09:00'), ...quote('2', 'A', '09:01'), ...fills, ...others]).slice(2),
  ).toEqual(['09:02 MM A filled 6', '09:03 MM A filled 2', '09:04 MM A filled 0']);
});

test('a fill that comes before the acknowledgement still reduces the quote', () => {
  const [request, answer] = quote('1', 'A', '09:00');
  expect(story([request, fill('09:00', '1', '|48=A'), answer])).toEqual(['09:00 MM A entered 6']);
});

test.each([
  ['35=AI|117=C|297=1', ['A cancelled']],
  ['35=AI|117=C|297=5', []],
  ['35=AI|117=X|297=4', ['A cancelled', 'B cancelled']],
  ['35=AI|117=2|297=6', ['B removed']],
  ['35=AI|48=B|297=7', ['B expired']],
])('%s withdraws %j', (answer, expected) => {
  const cancel = sent('09:30', '35=Z|117=C|298=1|295=1|48=A');
  const changes = story([
    ...quote('1', 'A', '09:00'),
    ...quote('2', 'B', '09:00'),
    cancel,
    received('10:00', answer),
  ]);
  expect(changes.slice(2)).toEqual(expected.map((it) => `10:00 MM ${it} 0`));
});

test("an entry of a mass quote can be rejected alone, and a fill names the entry's id", () => {
  const entries = ['a|48=A', 'b|48=B'].map((it) => `299=${it}|${SIDES}`).join('|');
  expect(
    story([
      sent('09:00', `35=i|117=M|296=1|302=1|295=2|${entries}`),
      received('09:00', '35=b|117=M|297=0|296=1|302=1|295=1|299=a|368=8'),
      fill('09:10', 'b'),
    ]),
  ).toEqual(['09:00 MM B entered 10', '09:10 MM B filled 6']);
});

test('senders keep their own quotes, even under the same ids', () => {
  const other = [
    message('M2', 'V')('09:01', `35=S|117=1|48=A|${SIDES}`),
    message('V', 'M2')('09:01', '35=AI|117=1|297=0'),
  ];
  expect(story([...quote('1', 'A', '09:00'), ...other, received('09:02', '35=AI|297=4')])).toEqual([
    '09:00 MM A entered 10',
    '09:01 M2 A entered 10',
    '09:02 MM A cancelled 0',
  ]);
});

test('traders can keep their own quotes too', () => {
  const tracker = trackerOf({ tags: { ...STANDARD_TAGS, trader: 'tag:50' }, quotePerTrader: true });
  const messages = [...quote('1', 'A', '09:00', '|50=ann'), ...quote('2', 'A', '09:01', '|50=bo')];
  const cancel = [sent('09:02', '35=Z|117=C|298=4|50=ann'), received('09:02', '35=AI|117=C|297=4')];
  expect(story([...messages, ...cancel], tracker).slice(2)).toEqual(['09:02 MM/ann A cancelled 0']);
});

test('a resent message counts once, and a late one corrects what followed it', () => {
  const resent = (number: number, time: string) =>
    fill('11:00', '1', `|34=${number}|43=Y|122=20220315-${time}:00`);
  const messages = [fill('09:20', '1', '|34=5'), resent(5, '09:20'), resent(4, '09:10'), resent(4, '09:10')];
  expect(story([...quote('1', 'A', '09:00'), ...messages]).slice(1)).toEqual([
    '09:20 MM A filled 6',
    '09:10 MM A filled 2',
    '09:20 MM A filled 2',
  ]);
});

test('a restored quote takes fills', () => {
  const [live] = ((first) => quote('1', 'A', '09:00').flatMap((it) => first.take(it)))(trackerOf());
  const restarted = trackerOf();
  restarted.restore(live, true);
  expect(story([fill('09:10', '1')], restarted)).toEqual(['09:10 MM A filled 6']);
});

test('an accepted quote in the wrong terms is refused with its cause', () => {
  expect(() => story(quote('1', 'BILL', '09:00'))).toThrow('quoted in yield, and its bid has no tag 632');
});

test('unanswered quotes are forgotten, so that memory is bounded', () => {
  const tracker = trackerOf();
  for (let id = 0; id <= MAX_UNANSWERED; id++) tracker.take(sent('09:00', `35=S|117=${id}|48=A`));
  expect(
    story(
      [0, MAX_UNANSWERED].map((id) => received('09:01', `35=AI|117=${id}|297=0`)),
      tracker,
    ),
  ).toHaveLength(1);
});

test.each([
  ['-0.00132', -132_000],
  ['0', 0],
  ['0.1', 10_000_000],
  ['0.00000001', 1],
])('the yield %s is exact both ways', (text, micros) => {
  expect(fixYield(sent('09:00', `35=S|632=${text}`), 632, STANDARD_TAGS)).toBe(micros);
  expect(formatQuoted('yield', micros, STANDARD_TAGS)).toBe(text);
});
