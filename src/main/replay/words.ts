import type { Desk } from '../../shared/desk/desk';
import type { DeskEvent } from '../../shared/desk/events';

export function describeOn(desk: Desk, event: DeskEvent): string {
  const name =
    'isin' in event && event.isin ? desk.terms.get(event.isin)?.listing.instrument.description : null;
  return name ? `${name}: ${event.kind}` : event.kind;
}
