// Simulated quote logs of a usual day's size. A row depends on its number alone, so any order holds the same rows.
import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { libraryOf, type EvaluateOptions } from '../../src/main/compliance/evaluate/evaluate';
import { addDays, type IsoDate } from '../../src/shared/market/dates';
import { terminalInstant, formatUtc, HOUR_US, MINUTE_US } from '../../src/shared/market/time';
import { formatMicros, MICROS } from '../../src/shared/market/units';
import { obligationsOn, type Obligation } from '../../src/shared/obligations/obligation';
import { rulesOn } from '../../src/shared/rulebook/day-rules';

/** All 64 instruments are still outstanding on this day and the ten after it. */
export const FIRST_DAY = '2021-07-05';

/** What a log is of, and how `evaluate` is told. */
export interface Firm {
  flags: string[];
  /** Each instrument's first, on each of the first ten working days. */
  days: Obligation[][];
}

export function firmOf({ instruments, rulebook = [] }: EvaluateOptions = {}): Firm {
  const library = libraryOf({ instruments, rulebook }, {});
  const firstOn = (date: IsoDate) =>
    obligationsOn(rulesOn(library, date)).filter(({ listing, scheme }) => scheme === listing.schemes[0]);
  return {
    flags: [
      ...(instruments ? ['--instruments', instruments] : []),
      ...[rulebook].flat().flatMap((id) => ['--rulebook', id]),
    ],
    days: [0, 1, 2, 3, 4, 7, 8, 9, 10, 11].map((day) => firstOn(addDays(FIRST_DAY, day))),
  };
}

/** The built-in market, and made-up instruments in four more. In two of those, any bid pairs with any ask. */
export function firmOfFiveMarkets(listPath: string): Firm {
  const classes = ['BUND', 'OAT', 'BTP', 'GILT', 'BUND', 'OAT', 'BTP', 'GILT', 'BUBILL', 'BTF', 'BOT'];
  const rows = Array.from({ length: 500 - firmOf().days[0].length }, (_, at) => {
    const kind = at % classes.length;
    const [coupon, year] = kind < 8 ? [(at % 9) / 2, 2024 + (at % 28)] : [0, 2022];
    const maturity = `${year}-0${1 + (at % 6)}-15`;
    return `XS${9990000000 + at},Simulated ${at},${classes[kind]},${coupon},${maturity},${FIRST_DAY}\n`;
  });
  writeFileSync(listPath, `isin,description,class,coupon,maturity,valid_from\n${rows.join('')}`);
  return firmOf({ instruments: listPath, rulebook: ['mts-germany', 'mts-france', 'mts-italy', 'mts-uk'] });
}

function mix(number: number) {
  let bits = Math.imul(number ^ (number >>> 16), 0x7feb352d);
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  return (bits ^ (bits >>> 16)) >>> 0;
}

// Formatting each of twenty million rows afresh would take longer than evaluating them.
const minutes = new Map<number, string>();
const numbers = new Map<number, string>();

function timeText(atUs: number) {
  const minute = Math.floor(atUs / MINUTE_US);
  if (!minutes.has(minute)) minutes.set(minute, formatUtc(atUs).slice(0, 17));
  const digits = String(100e6 + atUs - minute * MINUTE_US);
  return `${minutes.get(minute)}${digits.slice(1, 3)}.${digits.slice(3)}Z`;
}

function numberText(micros: number) {
  if (!numbers.has(micros)) numbers.set(micros, formatMicros(micros));
  return numbers.get(micros);
}

/** Every price that a log has. */
export const PRICES = Array.from({ length: 75 }, (_, steps) => 99e6 + steps * 10_000);

function rowText(row: number, atUs: number, { listing, minSize }: Obligation) {
  const start = `${timeText(atUs)},${listing.isin},Q1`;
  const dice = mix(row);
  if (dice % 50 === 0) return `${start},,,,,yes\n`;
  const [drift, width] = [(dice >>> 6) % 60, 4 + ((dice >>> 12) % 12)];
  const [bid, step] =
    listing.quotedIn === 'price' ? [PRICES[drift], 10_000] : [-500_000 - drift * 1000, -4000];
  const [bidSize, askSize] = [dice >>> 18, dice >>> 24].map(
    (bits) => (minSize || 5 * MICROS) * (1 + (bits % 3) / 2),
  );
  return `${start},${[bid, bidSize, bid + width * step, askSize].map(numberText)},yes\n`;
}

function shuffle(order: Uint32Array) {
  for (let last = order.length - 1; last > 0; last--) {
    const other = mix(last + 0x5eed) % (last + 1);
    [order[last], order[other]] = [order[other], order[last]];
  }
}

export function writeQuoteLog(path: string, days: Firm['days'], rowsADay: number, shuffled = false) {
  const opensUs = days.map(([{ listing }]) => terminalInstant(listing.rules.date, '08:00'));
  const stepUs = Math.floor((9.5 * HOUR_US) / rowsADay);
  const order = new Uint32Array(days.length * rowsADay).map((_, row) => row);
  if (shuffled) shuffle(order);
  const fd = openSync(path, 'w');
  let text = 'time,isin,quote_id,bid,bid_size,ask,ask_size,market_making\n';
  for (const row of order) {
    const day = Math.floor(row / rowsADay);
    text += rowText(row, opensUs[day] + (row % rowsADay) * stepUs, days[day][row % days[day].length]);
    if (text.length < 1 << 20) continue;
    writeSync(fd, text);
    text = '';
  }
  writeSync(fd, text);
  closeSync(fd);
}
