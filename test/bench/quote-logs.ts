// Simulated quote logs of a usual day's size. A row depends on its number alone, so any order holds the same rows.
import { closeSync, openSync, writeSync } from 'node:fs';
import { calendarNamed } from '../../src/shared/market/calendars';
import { terminalInstant, formatUtc, HOUR_US, MINUTE_US } from '../../src/shared/market/time';
import { formatMicros } from '../../src/shared/market/units';
import { obligationsOn } from '../../src/shared/obligations/obligation';
import { BUILT_IN_RULES, rulesOn } from '../../src/shared/rulebook/day-rules';

/** All 64 instruments are still outstanding on this day and the ten after it. */
export const FIRST_DAY = '2021-07-05';
export const OBLIGATIONS = obligationsOn(rulesOn(BUILT_IN_RULES, FIRST_DAY)).filter(
  ({ listing, scheme }) => scheme === listing.schemes[0],
);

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

function rowText(row: number, atUs: number) {
  const { listing, minSize } = OBLIGATIONS[row % OBLIGATIONS.length];
  const start = `${timeText(atUs)},${listing.isin},Q1`;
  const dice = mix(row);
  if (dice % 50 === 0) return `${start},,,,,yes\n`;
  const [drift, width] = [(dice >>> 6) % 60, 4 + ((dice >>> 12) % 12)];
  const [bid, step] =
    listing.quotedIn === 'price' ? [99e6 + drift * 10_000, 10_000] : [-500_000 - drift * 1000, -4000];
  const [bidSize, askSize] = [dice >>> 18, dice >>> 24].map((bits) => minSize * (1 + (bits % 3) / 2));
  return `${start},${[bid, bidSize, bid + width * step, askSize].map(numberText)},yes\n`;
}

function shuffle(order: Uint32Array) {
  for (let last = order.length - 1; last > 0; last--) {
    const other = mix(last + 0x5eed) % (last + 1);
    [order[last], order[other]] = [order[other], order[last]];
  }
}

export function writeQuoteLog(path: string, days: number, rowsADay: number, shuffled: boolean) {
  const opensUs = Array.from({ length: days }, (_, day) =>
    terminalInstant(calendarNamed('Denmark').addBusinessDays(FIRST_DAY, day), '08:00'),
  );
  const stepUs = Math.floor((9.5 * HOUR_US) / rowsADay);
  const order = new Uint32Array(days * rowsADay).map((_, row) => row);
  if (shuffled) shuffle(order);
  const fd = openSync(path, 'w');
  let text = 'time,isin,quote_id,bid,bid_size,ask,ask_size,market_making\n';
  for (const row of order) {
    text += rowText(row, opensUs[Math.floor(row / rowsADay)] + (row % rowsADay) * stepUs);
    if (text.length < 1 << 20) continue;
    writeSync(fd, text);
    text = '';
  }
  writeSync(fd, text);
  closeSync(fd);
}
