// The practice market's assignment list for any quarter. A simulated issue succeeds each one that matures.
import data from '../../../resources/practice/bonds.json';
import terms from '../../../resources/practice/simulated-terms.json';
import { hasValidCheckDigit } from '../../shared/compliance/rule-changes/validate';
import { addDays, addMonths, addYears, monthOf, type IsoDate, type Period } from '../../shared/market/dates';
import type { Instrument, InstrumentList } from '../../shared/market/instrument';
import { recentYield } from './recent-yields';

export const SIMULATED_LIST = 'Simulated, for practice';
/** The list's real bonds were all issued by then. */
export const EARLIEST_DAY: IsoDate = data.date;

/** An issue leaves the obligations once it might not settle on the quarter's last day. */
const LAST_DAYS = 10;
const BILL_DAY = 14;
const LONG_AFTER = addYears(data.date, 15);

type Series = (typeof terms.series)[number];

/** One place on the list, and the first issue that holds it. */
interface Line {
  series: Series;
  maturity: IsoDate;
  /** Between the maturities of an issue and its successor. */
  months: number;
  real?: { isin: string; coupon: string };
}

function linesOf(series: Series): Line[] {
  const { segment, bills = 0, maturities = [] } = series;
  const bond = (maturity: IsoDate): Line => ({ series, maturity, months: maturity > LONG_AFTER ? 360 : 120 });
  const real = data.bonds.filter(({ isin }) => series.real && isin.startsWith(segment));
  const firstBill = addDays(monthOf(addMonths(data.date, -5)).first, BILL_DAY - 1);
  return [
    ...real.map((it) => ({ ...bond(it.maturity), real: it })),
    ...maturities.map(bond),
    ...Array.from({ length: bills }, (_, index) => ({
      series,
      maturity: addMonths(firstBill, 3 * index),
      months: 3 * bills,
    })),
  ];
}

const LINES = terms.series.flatMap(linesOf);

function simulatedIsin(country: string, line: number, generation: number): string {
  const stem = `${country}SIM${String(line).padStart(2, '0')}${generation.toString(36).toUpperCase().padStart(4, '0')}`;
  return Array.from({ length: 10 }, (_, digit) => stem + digit).find(hasValidCheckDigit) as string;
}

function maturityOf({ maturity, months }: Line, generation: number): IsoDate {
  return addMonths(maturity, generation * months);
}

function issueOf(line: Line, index: number, generation: number): Instrument {
  const { segment, ticker, currency, minSize, bills, strips } = line.series;
  const real = generation === 0 ? line.real : undefined;
  const maturity = maturityOf(line, generation);
  const paysCoupon = !bills && !strips;
  const nearPar = paysCoupon ? Math.round(recentYield(segment, line.months / 12) * 4) / 4 : 0;
  const coupon = real?.coupon ?? String(nearPar);
  const due = maturity.slice(2).split('-').reverse().join('/');
  const words = [!real && 'SIM', ticker, paysCoupon && Number(coupon).toFixed(3), due];
  return {
    isin: real?.isin ?? simulatedIsin(segment, index, generation),
    description: words.filter(Boolean).join(' '),
    segment,
    class: line.series.class,
    currency,
    coupon,
    maturity,
    minSize,
  };
}

export function practiceList({ first, last }: Period): InstrumentList {
  const instruments = LINES.flatMap((line, index) => {
    let generation = 0;
    while (maturityOf(line, generation) <= addDays(last, LAST_DAYS)) generation++;
    const current = issueOf(line, index, generation);
    if (generation === 0 || maturityOf(line, generation - 1) <= first) return current;
    // The firm may still hold the one before, so that stays tradable to its end.
    return [{ ...issueOf(line, index, generation - 1), assigned: false }, current];
  });
  const place = (it: Instrument): number => terms.series.findIndex((series) => series.class === it.class);
  instruments.sort((a, b) => place(a) - place(b) || a.maturity.localeCompare(b.maturity));
  return { validFrom: first, source: SIMULATED_LIST, instruments };
}
