import type { Page } from '@playwright/test';
import type { Rig } from '../../src/main/hosts/practice/rig';
import { formatMicros } from '../../src/shared/market/units';

export const OLO_2027 = 'BE0000351602';
export const OLO_2031 = 'BE0000352618';
export const BILL = 'BE0312782544';

/** The parts of the desk, as a screen reader would find them. */
export function deskOf(page: Page) {
  const sheet = page.getByRole('grid', { name: 'Quote sheet' });
  return {
    sheet,
    row: (name: string) => sheet.getByRole('row', { name }),
    book: page.getByRole('table', { name: 'Best five' }),
    ticket: page.getByRole('form', { name: 'Quote ticket' }),
    order: page.getByRole('form', { name: 'Order ticket' }),
    monitor: page.getByRole('region', { name: 'Monitor' }),
    fills: page.getByRole('table', { name: 'Fills' }),
  };
}

/** The firm's live quotes as the venue confirmed them, each as `size bid/ask size`. */
export function liveQuotes(rig: Rig, isin: string) {
  const shown = (value?: number) => (value === undefined ? '-' : formatMicros(value));
  return rig.desk
    .liveQuotes(isin)
    .map(
      ({ bid, ask }) => `${shown(bid?.size)} ${shown(bid?.price)}/${shown(ask?.price)} ${shown(ask?.size)}`,
    );
}

/** A price so many cents from another, as a trader would type it. */
export function centsFrom(price: string | null | undefined, cents: number) {
  return String((Math.round(Number(price) * 100) + cents) / 100);
}
