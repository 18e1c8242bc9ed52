// One search, asked of rows in SQL and of the events in blocks in code.
import type { DeskEvent } from '../../../shared/desk/events';
import type { EpochUs } from '../../../shared/market/time';
import { isMarketMaking } from '../../../shared/audit/records/flow';
import { parseRecorded } from '../../../shared/protocol/patterns';
import { formText } from './chain';
import type { Form } from './row';

export interface Filter {
  kinds?: readonly string[];
  isin?: string;
  trader?: string;
  marketMaking?: boolean;
  /** The event's `quoteId`, else its `requestId`, `tradeId` or `id`. */
  ref?: string;
  /** Anywhere in the event's text, in either case of A to Z. */
  text?: string;
  /** Venue time, both ends included. */
  fromUs?: EpochUs;
  toUs?: EpochUs;
}

const IN_FORMS = 'form IN (SELECT value FROM json_each(?))';

/** As SQLite's `lower`. */
function lower(text: string): string {
  return text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

function needleOf(text: string): string {
  return lower(JSON.stringify(text).slice(1, -1));
}

function allows<T>(wanted: T | undefined, found: unknown): boolean {
  return wanted === undefined || wanted === found;
}

export function rowCondition(
  filter: Filter,
  forms: ReadonlyMap<number, Form>,
): { sql: string; parameters: unknown[] } {
  const { kinds, isin, trader, marketMaking, ref, text, fromUs, toUs } = filter;
  const idsOf = (test: (form: Form) => boolean): number[] =>
    [...forms].filter(([, form]) => test(form)).map(([id]) => id);
  const wanted = idsOf(
    (form) =>
      (kinds?.includes(form.kind) ?? true) &&
      allows(isin, form.isin) &&
      allows(trader, form.trader) &&
      allows(
        marketMaking,
        isMarketMaking(form.kind, form.marketMaking === null ? null : form.marketMaking === 1),
      ),
  );
  const terms: [sql: string, ...parameters: unknown[]][] = [['1']];
  if (wanted.length < forms.size) terms.push([IN_FORMS, JSON.stringify(wanted)]);
  if (ref !== undefined) terms.push(['ref = ?', ref]);
  if (fromUs !== undefined) terms.push(['venue_us >= ?', fromUs]);
  if (toUs !== undefined) terms.push(['venue_us <= ?', toUs]);
  if (text) {
    const needle = needleOf(text);
    const inForms = JSON.stringify(idsOf((form) => lower(formText(form)).includes(needle)));
    terms.push([
      `(instr(lower(fields), ?) OR instr(lower(ref), ?) OR ${IN_FORMS})`,
      needle,
      lower(text),
      inForms,
    ]);
  }
  return {
    sql: terms.map(([sql]) => sql).join(' AND '),
    parameters: terms.flatMap(([, ...values]) => values),
  };
}

/** The event on a line of a block, if it matches. */
export function lineMatcher(filter: Filter): (json: string) => DeskEvent | null {
  const { kinds, isin, trader, marketMaking, ref, text, fromUs = -Infinity, toUs = Infinity } = filter;
  const needle = text && needleOf(text);
  // Looking at the text first spares most of the parsing.
  const quotedIsin = isin && JSON.stringify(isin);
  const quotedKinds = kinds?.map((kind) => JSON.stringify(kind));
  return (json) => {
    if (quotedIsin && !json.includes(quotedIsin)) return null;
    if (quotedKinds && !quotedKinds.some((kind) => json.includes(kind))) return null;
    if (needle && !lower(json).includes(needle)) return null;
    const event = parseRecorded(json) as DeskEvent & Record<string, unknown>;
    const matches =
      (kinds?.includes(event.kind) ?? true) &&
      (isin === undefined || isin === event.isin) &&
      (trader === undefined || trader === event.trader) &&
      (marketMaking === undefined || marketMaking === event.marketMaking) &&
      (ref === undefined || ref === (event.quoteId ?? event.requestId ?? event.tradeId ?? event.id)) &&
      event.venueUs >= fromUs &&
      event.venueUs <= toUs;
    return matches ? event : null;
  };
}
