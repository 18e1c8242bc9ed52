// Keeps the studies of the books in step with the fold.
import { getOrCreate } from '../base/collections';
import { MINUTE_US, type EpochUs } from '../market/time';
import { newBookStudy, sampleIsDue, studyBook, wholeMinuteFrom } from '../obligations/forecast/book-study';
import type { DeskState, InstrumentState } from './state';
import type { Obligation } from '../obligations/obligation';

interface Studied {
  state: DeskState;
  terms: ReadonlyMap<string, { tallied: Obligation[] }>;
  instrument(isin: string): InstrumentState;
}

/** Before the instrument's book or one of the firm's quotes on it changes. */
export function studyStandingBook(desk: Studied, isin: string, atUs: EpochUs): void {
  const { state, terms } = desk;
  const { book, studies, quotes } = desk.instrument(isin);
  // Samples fall on the minute, and few books stand over one.
  if (!book || wholeMinuteFrom(book.venueUs) >= atUs) return;
  // A book is known to stand only for as long as the link that brought it.
  const stood = state.link.state === 'up' && book.venueUs >= state.link.sinceUs;
  const untilUs = stood ? atUs : Math.min(atUs, book.venueUs + MINUTE_US);
  for (const obligation of terms.get(isin)?.tallied ?? []) {
    const study = getOrCreate(studies, obligation.ledgerKey, newBookStudy);
    if (!sampleIsDue(study, untilUs)) continue;
    const own = [...quotes.values()].filter((quote) => quote.state === 'live');
    studyBook(study, obligation, book, own, untilUs);
  }
}

/** A quiet book has no event of its own to be sampled by. */
export function studyQuietBooks(desk: Studied, atUs: EpochUs): void {
  const minute = Math.ceil(atUs / MINUTE_US);
  if (minute <= desk.state.studiedMinute) return;
  desk.state.studiedMinute = minute;
  for (const isin of desk.terms.keys()) studyStandingBook(desk, isin, atUs);
}
