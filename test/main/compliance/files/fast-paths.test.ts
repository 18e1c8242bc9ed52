// The lexer and the plain rows against the general reader, which takes every line that the lexer calls irregular.
// FUZZ_RUNS and FUZZ_SEED make a longer or another run.
import { writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { jobThreads } from '../../../../src/main/base/job';
import { ChangeStore } from '../../../../src/main/compliance/files/change-store';
import { Lexer } from '../../../../src/main/compliance/files/lexer';
import { LexerRing } from '../../../../src/main/compliance/files/lexer-ring';
import { microsOf, quickMicros } from '../../../../src/main/compliance/files/numbers';
import { readQuoteLog, type LogOptions } from '../../../../src/main/compliance/files/quote-log';
import { InputError } from '../../../../src/shared/base/errors';
import { TIME_ZONES } from '../../../../src/shared/compliance/imports/options';
import { decimalText } from '../../../../src/shared/market/written-numbers';
import { BUILT_IN_RULES } from '../../../../src/shared/rulebook/day-rules';
import { Random } from '../../../../src/venue/random';
import { fileOf } from './support';

const RUNS = Number(process.env.FUZZ_RUNS ?? 90);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

const BILL = 'BE0312782544';
const ISINS = ['BE0000352618', 'FI4000507231', BILL];
const pad = (number: number, length = 2) => String(number).padStart(length, '0');

// prettier-ignore
const ODD_CELLS = [
  '', ' ', '-', '0', '-0', '-5', '5.', '.5', '+5', '5m', '5 ', ' 5', '1e1', '99.5%', '1,000', '1.000', '1.000,5', '0.125',
  '-0.125', '5000', '5001', '10000000', '1000', '99.1234567', '99.1200000', '1000000000', '1000000001', '1'.repeat(30),
  '"', '""', '"5"', '"5" ', '"5"5', '5"', '"a""b"', '"a\nb"', '"a\r\n,b"', '"a,b;c"', ',', ';', '\t', '\0', 'é', '\u00a0',
  'Total', '# note', 'time', 'isin', 'be0000352618', 'BE0000000000', 'maybe', 'No', 'Q1 ', 'x'.repeat(70),
  'cancelled', 'rejected', 'unobserved', 'odd', 'MTS', ' mts', 'Other', 'utc', 'millions',
  '09:00:00', '24:00:00', '9:00:00', '09:00', '2022-03-15', '2022-02-30T09:00:00', '1989-03-15T09:00:00', '2005-03-15 09:00:00',
  '2022-03-15T09:60:00', '2022-03-15T09:00:00.', '2022-03-15T09:00:00.1234567890', '2022-03-15T09:00:00+15:00',
  '2022-03-15T09:00:00+01:60', '2022-03-15T09:00:00+01:', '2022-03-15T09:00:00+1', '2022-03-15T09:00:00 CET',
  '2022-03-15T09:00:00z', '2022-03-27 02:30:00', '03/15/2022 09:00:00', '4647334800', '16473348000', '1647334800.5',
];

/** A log in one writer's habits, with a few odd cells and lines. */
function logOf(random: Random, length: number, oddShare: number) {
  const maybe = (...names: string[]) => (random.chance(0.35) ? names : []);
  const separator = random.pick([',', ',', ';', '\t', '|']);
  const quoted = random.pick([0, 0, 0.3, 1]);
  const mark = random.pick(['.', '.', ',']);
  const unit = random.pick(['', '', '', ' (m)', ' (000s)', ' (EUR)', 'option']);
  const hasDate = random.chance(0.2);
  const [dateForm, clockForm] = [random.integer(0, 4), random.integer(0, 12)];
  const names = [
    ...['time', 'isin', 'bid', 'bid_size', 'ask', 'ask_size'],
    ...(hasDate ? ['date'] : []),
    ...(random.chance(0.8) ? ['quote_id'] : []),
    ...['market_making', 'venue', 'status', 'remark', 'row'].flatMap((name) => maybe(name)),
    ...maybe('bid_yield', 'ask_yield'),
    ...maybe('bid_hidden_size', 'ask_hidden_size'),
    ...['end_time', 'time_zone', 'unit'].filter(() => random.chance(0.06)),
  ];
  const reordered = () =>
    names
      .map((name) => ({ name, rank: random.unit() }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ name }) => name);
  let order = random.chance(0.3) ? names : reordered();
  const headings = () =>
    order.map((name) => (name.endsWith('size') && unit !== 'option' ? name + unit : name));
  const venues = random.pick([['MTS'], ['MTS', 'mts '], ['MTS', 'Other', '']]);
  const [idsChange, oneSidedShare] = [random.chance(0.2), random.pick([0, 0, 0.1, 1])];
  const number = (value: number, decimals: number) => value.toFixed(decimals).replace('.', mark);
  const size = () =>
    number(
      random.pick([5, 7.5, 10, 20]) * ({ ' (000s)': 1e3, ' (EUR)': 1e6, option: 1e6 }[unit] ?? 1),
      random.pick([0, 1, 3]),
    );

  const rowOf = (row: number) => {
    const [day, hour] = [random.pick([15, 15, 16, 27]), random.pick([0, 1, 2, 9, 9, 12, 22, 23])];
    const clock = `${pad(hour)}:${pad(random.integer(0, 59))}:${pad(random.integer(0, 59))}`;
    const fraction = pad(random.integer(0, 999_999_999), 9).slice(0, random.integer(1, 9));
    const date = [`2022-03-${day}`, `2022-03-${day}`, `${day}/03/2022`, `${day}.03.22`, `202203${day}`][
      dateForm
    ];
    const offset = ['', '', '', 'Z', 'Z', '+01:00', '-0330', '+02', '+14:59', ''][clockForm];
    const time =
      offset === undefined
        ? `${Date.parse(`2022-03-${day}T${clock}Z`) / 1000}${fraction.padEnd(9, '0').slice(0, 3 * random.integer(0, 3))}`
        : `${hasDate ? '' : date + random.pick(['T', ' ', '-'])}${clock}${clockForm % 3 ? mark + fraction : ''}${offset}`;
    const isin = random.pick(ISINS);
    const decimals = random.pick([2, 3, 3, 6]);
    const levels = (isBill: boolean) => {
      const bid = isBill ? random.between(-1.5, 1.5) : random.between(98, 102);
      return [bid, bid + random.between(0.02, 0.3) * (isBill ? -1 : 1)].map((it) => number(it, decimals));
    };
    const [[bid, ask], [bid_yield, ask_yield]] = [levels(isin === BILL), levels(true)];
    const bids = { bid, bid_yield, bid_size: size(), bid_hidden_size: random.pick(['', '0', size()]) };
    const asks = { ask, ask_yield, ask_size: size(), ask_hidden_size: random.pick(['', size()]) };
    const sides = random.chance(0.1)
      ? {}
      : random.chance(oneSidedShare)
        ? random.pick([bids, asks])
        : { ...bids, ...asks };
    const cells = {
      ...{ time, date, isin, row: `R${row}`, ...sides },
      quote_id: idsChange ? `id-${row}` : random.pick(['Q1', 'Q2']),
      market_making: random.pick(['yes', 'yes', 'Y', 'no']),
      venue: random.pick(venues),
      status: random.pick(['live', 'live', 'live', 'Accepted', '', 'unobserved', 'cancelled']),
      remark: random.pick(['', 'desk', 'said "firm", twice']),
    };
    return order.map((name) => {
      if (random.chance(oddShare)) return random.pick(ODD_CELLS);
      const cell: string = cells[name] ?? '';
      return random.chance(quoted) || cell.includes(separator) || cell.includes('"')
        ? `"${cell.replaceAll('"', '""')}"`
        : cell;
    });
  };
  const first = headings();
  const lines = Array.from({ length }, (_, row) => {
    if (!random.chance(3 * oddShare)) return rowOf(row);
    if (random.chance(0.2)) order = reordered();
    else if (random.chance(0.7))
      return random.pick([[], ['# a remark'], [...rowOf(row), '', ' '], rowOf(row).slice(1)]);
    return headings();
  });
  return { lines: [first, ...lines], separator, unit, venues };
}

function writeLog(path: string, seed: number, length: number, oddShare: number): LogOptions {
  const random = new Random(seed, 'log');
  const { lines, separator, unit, venues } = logOf(random, length, oddShare);
  const end = random.pick(['\n', '\n', '\r\n', '\r']);
  const text = lines.map((cells) => cells.join(separator)).join(end) + random.pick([end, '']);
  writeFileSync(path, text, random.pick(['utf8', 'utf8', 'utf8', 'latin1', 'utf16le']));
  return {
    sizes: unit === 'option' ? 'units' : undefined,
    venues: venues.length > 2 ? ['MTS'] : undefined,
    timeZone: random.chance(0.5) ? random.pick(TIME_ZONES) : undefined,
    to: random.chance(0.3) ? '2022-03-16' : undefined,
    skipUnassigned: random.chance(0.5),
  };
}

function outcomeOf(path: string, options: LogOptions) {
  const store = new ChangeStore(4096);
  const notes: string[] = [];
  let visited = 0;
  try {
    const logOptions = { ...options, onNote: (note: string) => notes.push(note) };
    const summary = readQuoteLog(
      path,
      BUILT_IN_RULES,
      logOptions,
      (...change) => (visited++, store.add(...change)),
      store,
    );
    const parts = store.dates().flatMap((date) =>
      Array.from(store.rowsOn(date).keys(), (isin) => {
        const rows: string[] = [];
        store.forEachRun(date, isin, (run) => rows.push(run.join()));
        return { date, isin, rows: rows.filter(Boolean).join() };
      }),
    );
    return { result: { summary, notes, parts, venues: store.venues }, plainRows: summary.rows - visited };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { result: { refusal: error.message, notes }, plainRows: 0 };
  } finally {
    store.close();
  }
}

function generalOutcomeOf(path: string, options: LogOptions) {
  const lexer = Lexer.prototype as unknown as { line(): number };
  const { line } = lexer;
  lexer.line = () => -1;
  try {
    return outcomeOf(path, options);
  } finally {
    lexer.line = line;
  }
}

test('the fast paths give the same rows, notes and refusals as the general reader', () => {
  const path = fileOf('');
  const met = { plainRows: 0, refusals: 0 };
  for (let seed = SEED; seed < SEED + RUNS; seed++) {
    const options = writeLog(path, seed, 60, [0, 0.002, 0.004][seed % 3]);
    const [fast, general] = [outcomeOf(path, options), generalOutcomeOf(path, options)];
    expect(fast.result, `seed ${seed}`).toEqual(general.result);
    expect(general.plainRows).toBe(0);
    met.plainRows += fast.plainRows;
    if ('refusal' in fast.result) met.refusals++;
  }
  expect(met.plainRows).toBeGreaterThan(4 * RUNS);
  expect(met.refusals).toBeGreaterThan(RUNS / 10);
});

test('each odd cell, in each column of a row that would be plain, is read as the general reader reads it', () => {
  const path = fileOf('');
  const sound = [
    'R1',
    '2022-03-15T09:00:00Z',
    ISINS[0],
    'Q1',
    '99.125',
    '10',
    '99.25',
    '10',
    'yes',
    'live',
    'MTS',
  ];
  const before = [
    'row,time,isin,quote_id,bid,bid_size,ask,ask_size,market_making,status,venue',
    ...Array(7).fill(sound.join()),
  ];
  writeFileSync(path, before.join('\n'));
  expect(outcomeOf(path, {}).plainRows).toBeGreaterThan(0);
  for (const cell of ODD_CELLS) {
    for (const column of /\d{4}-|:|\d{10}/.test(cell)
      ? [1, 5]
      : /^\W?\d/.test(cell)
        ? [0, 4, 7]
        : [0, 2, 3, 5, 8, 9, 10]) {
      const odd = sound.with(column, cell).join();
      writeFileSync(path, [...before, odd, odd, sound.join()].join('\n'));
      expect(outcomeOf(path, {}).result, odd).toEqual(generalOutcomeOf(path, {}).result);
    }
  }
});

test('a long log is read alike with a second thread, and a fault that it reads ahead to waits its turn', () => {
  const row = (at: number) =>
    `${1647334800_000 + at},${ISINS[at % 2]},Q${at % 5000},99.${at % 7},10,100,10,${'x'.repeat(150)}`;
  const lines = [
    'time,isin,quote_id,bid,bid_size,ask,ask_size,remark',
    ...Array.from({ length: 40_000 }, (_, at) => row(at)),
  ];
  lines[30_000] += 'x'.repeat(200_000);
  lines[35_000] = `${row(1).replace(/x+/, '')}"${'y\n'.repeat(70_000)}"`;
  const path = fileOf(lines);
  const alone = outcomeOf(path, {});
  expect(alone.result.summary.rows).toBe(40_000);

  // The first block that is offered is left to the other thread, however long it takes to start.
  const claim = vi.spyOn(LexerRing.prototype, 'claim').mockReturnValueOnce(-1);
  vi.spyOn(jobThreads, 'used', 'get').mockReturnValue(true);
  onTestFinished(() => void vi.restoreAllMocks());
  expect(outcomeOf(path, {}).result).toEqual(alone.result);
  if (availableParallelism() > 1) expect(claim).toHaveBeenCalled();

  lines[20_100] += 'x'.repeat(300_000);
  expect(outcomeOf(fileOf(lines), {}).result.refusal).toContain('line 20101: the line is longer');
  lines[20_090] = row(1).replace(',100,', ',98,');
  expect(outcomeOf(fileOf(lines), {}).result.refusal).toContain(
    'line 20091, column bid: the quote is crossed',
  );
});

test("a workbook's number is read quickly as it is in full", () => {
  const cell = fc.oneof(
    fc.double({ noNaN: true }),
    fc.tuple(fc.integer(), fc.nat(8)).map(([digits, places]) => digits / 10 ** places),
  );
  fc.assert(
    fc.property(
      cell,
      (it) => Number.isNaN(quickMicros(it)) || quickMicros(it) === microsOf(decimalText(it, () => 'point')),
    ),
    { seed: SEED, numRuns: 500 },
  );
});
