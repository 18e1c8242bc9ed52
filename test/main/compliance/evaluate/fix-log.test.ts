// Logs as other engines and gateways write them. The bond is quoted at 08:00 UTC and cancelled at 10:00.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { evaluate, type EvaluateOptions } from '../../../../src/main/compliance/evaluate/evaluate';
import { fixLog, fieldCase, OLO, OTHER, QUOTE, SIDES } from '../../../support/fix-log';
import { fileOf } from '../files/support';

const BILL = 'BE0312782544';
const ACCEPTED = `< 08:00 35=AI|117=Q1|48=${OLO}|297=0`;
const CANCELLED = ['> 10:00 35=Z|117=C1|298=4', '< 10:00 35=AI|117=C1|297=4'];
const FILL = `35=8|17=E1|150=F|48=${OLO}|54=1|32=15000000|31=93.35`;
const mass = (head = '', second = '') =>
  `> 08:00 35=i|117=M1${head}|296=1|302=1|295=2|299=E1|48=${OLO}|${SIDES}|299=E2|48=${OTHER}|${SIDES}${second}`;

/** Minutes quoted, minutes undetermined, and the notes. */
function outcome(file: string | string[], isin = OLO, options: EvaluateOptions = {}) {
  const { days, notes } = evaluate(file, options);
  const day = days.find((it) => it.isin === isin);
  return [(day?.quotedSeconds ?? NaN) / 60, (day?.unobservedSeconds ?? 0) / 60, notes.join(' ')];
}

function expected(quoted: number, undetermined: number, note?: string) {
  return [quoted, undetermined, note ? expect.stringContaining(note) : ''];
}

test.each([
  ['joined-messages', OLO, 120, undefined],
  ['fill-without-clordid', OLO, 30, undefined],
  ['flat-mass-ack', OTHER, 0, undefined],
  ['flat-mass-ack', OLO, 120, undefined],
  ['indicative', OLO, 0, 'marked indicative'],
  ['negative-acks-only', OLO, 120, 'counted from sending'],
  ['empty-tag', OLO, 120, 'a field that has no value, first on line 3'],
])('%s.fix gives %s %i minutes', (name, isin, minutes, note) => {
  expect(outcome(fieldCase(name), isin)).toEqual(expected(minutes, 0, note));
});

test('a TransactTime that is still to come gives way to the SendingTime', () => {
  const log = fixLog(QUOTE, ACCEPTED, `< 08:30 ${FILL}|117=Q1|60=20220315-18:00:00`, ...CANCELLED);
  expect(outcome(log)).toEqual(expected(30, 0, 'TransactTime (60) still to come'));
});

test.each(['20220314-10:00:00', '20220315-07:00:00'])(
  'a cancel whose answer is dated %s still ends the quote',
  (time) => {
    const log = fixLog(QUOTE, ACCEPTED, CANCELLED[0], `${CANCELLED[1]}|60=${time}`);
    expect(outcome(log)).toEqual(expected(120, 0, 'before its cancel'));
  },
);

test.each(['^A', '<SOH>'])('%s may stand for SOH', (separator) => {
  const text = readFileSync(fixLog(QUOTE, ACCEPTED, ...CANCELLED), 'utf8');
  expect(outcome(fileOf(text.replaceAll('\x01', separator)))).toEqual(expected(120, 0));
});

test('a log may be in JSON lines', () => {
  const lines = readFileSync(fixLog(QUOTE, ACCEPTED, ...CANCELLED), 'utf8')
    .trim()
    .split('\n');
  const wrapped = lines.map((message) => `${JSON.stringify({ level: 'info', message, thread: 1 })}\n`);
  expect(outcome(fileOf(wrapped.join('')))).toEqual(expected(120, 0));
});

describe('a rotated log', () => {
  const lines = [QUOTE, ACCEPTED, '< 09:00 35=0', ...CANCELLED];
  const cutAt = (index: number) => [fixLog(...lines.slice(0, index)), fixLog(...lines.slice(index))];

  test.each([1, 2, 3, 4])('cut after message %i keeps its quotes', (index) => {
    expect(outcome(cutAt(index))).toEqual([
      120,
      0,
      expect.stringMatching(/^\S+ and 1 more file: 2 files read as one.$/),
    ]);
  });

  test('is refused with its newest file first', () => {
    expect(() => outcome(cutAt(3).reverse())).toThrow('name the files oldest first');
  });

  test('has a note where two files overlap', () => {
    expect(outcome([fixLog(...lines), fixLog(...lines)])).toEqual(expected(120, 0, 'it overlaps'));
  });
});

describe('the terms of a quote', () => {
  test.each([
    ['62=20220315-08:45:00', 45, 0, undefined],
    ['62=20220316-08:45:00', 120, 0, undefined],
    ['62=20220315-07:00:00', 0, 0, undefined],
    ['1629=600', 10, 0, undefined],
    ['1629=20|1916=10', 20, 0, undefined],
    ['537=4|62=20220315-09:00:00', 60, 0, undefined],
    ['537=4', 0, 120, 'under conditions'],
    ['537=2', 0, 120, 'under conditions'],
    ['537=3', 0, 0, 'one counterparty'],
    ['131=R1', 0, 0, 'one counterparty'],
    ['423=1', 120, 0, undefined],
    ['423=6', 0, 120, 'PriceType'],
    ['423=9', 0, 120, 'PriceType'],
    ['854=1', 0, 120, 'contracts'],
    ['63=1', 0, 120, 'settlement'],
    ['625=2', 0, 120, 'continuous trading'],
    ['110=15000000', 0, 120, 'least size'],
    ['647=2000000', 120, 0, 'counted at the full size'],
  ])('with %s', (more, quoted, undetermined, note) => {
    expect(outcome(fixLog(`${QUOTE}|${more}`, ACCEPTED, ...CANCELLED))).toEqual(
      expected(quoted, undetermined, note),
    );
  });

  test('a price needs a size, which a mass quote may give for all its entries', () => {
    const prices = `48=${OLO}|132=93.35|133=93.45`;
    expect(outcome(fixLog(`> 08:00 35=S|117=Q1|${prices}`, ACCEPTED, ...CANCELLED))).toEqual(
      expected(0, 120, 'no size'),
    );
    const sized = `> 08:00 35=i|117=M|293=15000000|294=15000000|296=1|302=1|367=20220315-09:30:00|295=1|299=E|${prices}`;
    expect(outcome(fixLog(sized, '< 08:00 35=b|117=M|297=0', ...CANCELLED))).toEqual(expected(90, 0));
  });

  test('yields may stand in the price fields, and the ISIN in Symbol', () => {
    const quote = `> 08:00 35=S|117=Q1|55=${BILL}|423=9|132=-0.0055|133=-0.0057|134=15000000|135=15000000`;
    expect(outcome(fixLog(quote, '< 08:00 35=AI|117=Q1|297=0', ...CANCELLED), BILL)).toEqual(
      expected(120, 0),
    );
  });

  test('sizes in millions are undetermined until the unit is named', () => {
    const log = fixLog(QUOTE.replaceAll('000000', ''), ACCEPTED, ...CANCELLED);
    expect([outcome(log), outcome(log, OLO, { sizes: 'millions' })]).toEqual([
      expected(0, 120, 'unit of size'),
      expected(120, 0),
    ]);
  });

  test('a renewal outlives the expiry of the quote before it', () => {
    const renewal = [
      `> 08:20 35=S|117=Q2|48=${OLO}|${SIDES}`,
      '< 08:20 35=AI|117=Q2|297=0',
      `< 08:30 35=AI|117=Q1|48=${OLO}|297=7`,
    ];
    expect(outcome(fixLog(`${QUOTE}|62=20220315-08:30:00`, ACCEPTED, ...renewal, ...CANCELLED))).toEqual(
      expected(120, 0),
    );
  });
});

describe('what the venue says of a live quote at 09:00', () => {
  const report = (fields: string) => `35=AI|117=Q1|48=${OLO}|${fields}`;
  test.each([
    ...[0, 8, 10, 12, 13, 16, 19].map((status) => [report(`297=${status}`), 120, 0, undefined] as const),
    ...[1, 2, 3, 4, 6, 7, 14, 15, 17, 22, 23].map(
      (status) => [report(`297=${status}`), 60, 0, undefined] as const,
    ),
    [report('297=9'), 0, 60, 'does not have a live quote'],
    [report('297=5'), 0, 120, 'had been accepted'],
    [report('297=21'), 60, 60, 'traded'],
    [report('297=21|134=0|135=15000000'), 60, 0, undefined],
    [report('297=99'), 60, 60, 'not in FIX'],
    [report('297=16|537=0'), 60, 0, 'indicative'],
    [report('297=16|62=20220315-09:30:00'), 90, 0, undefined],
    [report(`649=R|297=8|${SIDES}`), 120, 0, undefined],
    [report(`649=R|297=8|${SIDES.replace('93.35', '93.3')}`), 60, 60, 'differing'],
    [`35=AI|117=other|48=${OLO}|297=0`, 60, 60, 'no quote before it'],
    ['35=AI|117=other|297=2', 60, 60, 'no instrument named'],
    ['35=5', 60, 60, 'disconnection'],
    [`35=f|48=${OLO}|326=2`, 120, 0, 'halt'],
    [`${FILL}|299=Q1`, 60, 0, undefined],
    [`${FILL}|11=unknown|117=Q1`, 60, 0, undefined],
    [FILL, 60, 60, 'cannot be tied'],
    [`${FILL}|11=order|851=2`, 120, 0, undefined],
    [`${FILL.replace('150=F', '150=2')}|11=Q1`, 60, 0, undefined],
    [`${FILL.replace('32=15', '32=5')}|11=Q1|39=2|151=0`, 60, 0, 'leaving less'],
    [`35=AE|571=T1|48=${OLO}|32=15000000|31=93.35|552=2|54=2|37=NONE|54=1|11=Q1`, 60, 0, undefined],
    [`35=AE|571=T1|856=1|48=${OLO}|32=15000000|31=93.35|552=1|54=1|11=Q1`, 120, 0, undefined],
    [`35=8|17=E1|150=4|11=Q1|48=${OLO}|54=2`, 60, 0, undefined],
    [`35=8|17=E1|150=D|11=Q1|48=${OLO}|54=2|151=0`, 60, 0, undefined],
  ] as const)('%s', (message, quoted, undetermined, note) => {
    const log = fixLog(QUOTE, ACCEPTED, `< 09:00 ${message}`, ...CANCELLED);
    expect(outcome(log)).toEqual(expected(quoted, undetermined, note));
  });

  test('a repeated acceptance does not give back what was filled', () => {
    const log = fixLog(
      QUOTE,
      ACCEPTED,
      `< 08:30 ${FILL}|11=Q1`,
      `< 09:00 ${report(`297=0|${SIDES}`)}`,
      ...CANCELLED,
    );
    expect(outcome(log)).toEqual(expected(30, 0));
  });

  test('a trade in two types of message counts once; its bust gives nothing back, and its correction is a doubt', () => {
    const half = `48=${OLO}|54=1|11=Q1|32=7500000|31=93.35`;
    const traded = [QUOTE, ACCEPTED, `< 08:30 35=8|17=E1|150=F|${half}`, `< 08:30 35=AE|571=T1|${half}`];
    const after = (message: string) => outcome(fixLog(...traded, `< 09:00 ${message}`, ...CANCELLED));
    const [quoted] = outcome(fixLog(...traded.slice(0, 3), ...CANCELLED));
    expect(after(`35=8|17=E2|19=E1|150=H|${half}`)).toEqual([
      quoted,
      0,
      expect.stringContaining('not given back'),
    ]);
    expect(after(`35=8|17=E2|19=E1|150=G|${half.replace('75', '50')}`).slice(1)).toEqual([
      60,
      expect.stringContaining('correction'),
    ]);
  });
});

describe('acknowledgements', () => {
  test.each([
    ['297=10', 0, 0, 'did not answer'],
    ['297=11', 0, 0, 'no rows'],
    ['297=12', 120, 0, undefined],
    ['297=14', 0, 0, 'no rows'],
    ['297=16', 120, 0, undefined],
    ['297=0|537=0', 0, 0, 'indicative'],
    ['297=0|134=0', 0, 0, "the venue's prices and sizes"],
  ])('%s', (fields, quoted, undetermined, note) => {
    expect(outcome(fixLog(QUOTE, `< 08:00 35=AI|117=Q1|${fields}`, ...CANCELLED))).toEqual(
      expected(quoted, undetermined, note),
    );
  });

  test.each([
    ['296=1|302=1|295=1|299=E2|1167=5|297=0', 120, 0],
    ['297=0|295=1|299=E2|1167=14', 120, 0],
    [`297=0|295=1|48=${OTHER}|368=1`, 120, 0],
    ['297=5|295=1|299=E1|1167=0', 120, 0],
    ['297=0|296=1|302=1|1170=1', 0, 0],
  ])('of a mass quote: %s', (fields, first, second) => {
    const log = fixLog(mass(), `< 08:00 35=b|117=M1|${fields}`, ...CANCELLED);
    expect([outcome(log)[0], outcome(log, OTHER)[0]]).toEqual([first, second]);
  });

  test("a mass quote's own fields may follow its entries", () => {
    const log = fixLog(mass('', '|537=0'), '< 08:00 35=b|117=M1|297=0', ...CANCELLED);
    expect(outcome(log)).toEqual(expected(0, 0, '2 quotes marked indicative'));
  });

  test('quotes under one QuoteID are told apart by QuoteMsgID', () => {
    const log = fixLog(
      `${QUOTE}|1166=a`,
      `> 08:00 35=S|117=Q1|1166=b|48=${OLO}|132=1|134=5000000`,
      '< 08:00 35=AI|117=Q1|1166=a|297=0',
      '< 08:00 35=AI|117=Q1|1166=b|297=5',
      ...CANCELLED,
    );
    expect(outcome(log)).toEqual(expected(120, 0));
  });

  test('reports alone serve where they spell the quote out', () => {
    expect(outcome(fixLog(`${ACCEPTED}|${SIDES}`, `< 09:00 35=AI|117=Q1|297=17`))).toEqual(expected(60, 0));
  });
});

describe('where only refusals are answered', () => {
  const oneSided = `> 09:00 35=S|117=Q2|301=1|48=${OLO}|132=93|134=5000000`;
  test.each([
    [[oneSided], 60],
    [[oneSided, '< 09:01 35=AI|117=Q2|297=5'], 120],
    [[oneSided, '< 09:01 35=3|45=2'], 120],
    [[oneSided, oneSided.replace('Q2', 'Q3'), '< 09:01 35=j|379=Q2', '< 09:01 35=j|379=Q3'], 120],
    [['> 09:00 35=Z|117=C0|298=4|301=1'], 60],
    [['> 09:00 35=Z|117=C0|298=4|301=1', '< 09:01 35=AI|117=C0|297=5'], 120],
  ])('%j leaves %i minutes', (messages, minutes) => {
    expect(outcome(fixLog(`${QUOTE}|301=1`, ...messages, ...CANCELLED))).toEqual(
      expected(minutes, 0, 'from sending'),
    );
  });

  test('a refused entry never counted, and with no answers at all nothing is certain', () => {
    const log = fixLog(mass('|301=1'), '< 08:00 35=b|117=M1|297=0|295=1|299=E2|368=8', ...CANCELLED);
    expect([outcome(log)[0], outcome(log, OTHER)[0]]).toEqual([120, 0]);
    expect(outcome(fixLog(`${QUOTE}|301=0`, ...CANCELLED))).toEqual(expected(0, 120, '301=0'));
  });
});

test.each([
  [`117=C|298=1|295=1|48=${OTHER}`, '117=C|297=0', 120, 60],
  [`117=C|298=1|295=1|48=${OTHER}`, '117=C|297=17', 120, 60],
  ['117=E2|298=5', '117=E2|297=17', 120, 60],
  ['117=C|298=4', '117=C|297=6', 60, 60],
  ['117=C|298=4', '117=C|297=5', 120, 120],
  ['117=C|298=6|537=0', '117=C|297=0', 120, 120],
])('the cancel %s, answered %s', (cancel, answer, first, second) => {
  const log = fixLog(
    mass(),
    '< 08:00 35=b|117=M1|297=0',
    `> 09:00 35=Z|${cancel}`,
    `< 09:00 35=AI|${answer}`,
    ...CANCELLED,
  );
  expect([outcome(log), outcome(log, OTHER)]).toEqual([expected(first, 0), expected(second, 0)]);
});

test('each venue behind a session has a quote of its own', () => {
  const elsewhere = [
    `> 09:00 35=S|117=Q2|100=XOTH|48=${OLO}|132=93|134=5000000`,
    '< 09:00 35=AI|117=Q2|297=0',
  ];
  const log = fixLog(`${QUOTE}|100=BMTS`, ACCEPTED, ...elsewhere, ...CANCELLED);
  expect(() => evaluate(log)).toThrow('several venues');
  expect(outcome(log, OLO, { venues: ['BMTS'] })[0]).toBe(120);
});

test('instruments in different segments need no choice of venue', () => {
  const other = [`> 09:00 35=S|117=Q2|207=MTSF|48=${OTHER}|132=93|134=5000000`, '< 09:00 35=AI|117=Q2|297=0'];
  expect(outcome(fixLog(`${QUOTE}|207=BMTS`, ACCEPTED, ...other, ...CANCELLED))[0]).toBe(120);
});

test('a quote that the log cuts short is refused with its line', () => {
  expect(() =>
    evaluate(fixLog(QUOTE, ACCEPTED, `8=FIX.4.4|9=141|35=S|117=Q2|48=${OLO}|132=93|134=150`)),
  ).toThrow(/line 3: the message is cut short/);
});
