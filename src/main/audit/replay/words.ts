import type { Desk } from '../../../shared/desk/desk';
import type { DeskEvent } from '../../../shared/desk/events';
import { describeEntry, kindTitle } from '../../../shared/audit/records/entry-words';

export function describeOn(desk: Desk, event: DeskEvent): string {
  if (event.kind === 'alert') return event.title;
  const name =
    'isin' in event && event.isin ? desk.terms.get(event.isin)?.listing.instrument.description : null;
  const words =
    event.kind === 'fill' ? describeEntry(event) : `${kindTitle(event.kind)}. ${describeEntry(event)}`;
  return name ? `${name}: ${words}` : words;
}
