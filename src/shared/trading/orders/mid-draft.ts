// The ticket for a mid-price order.
import { phaseOf } from '../../desk/phases';
import type { MidOrderDraft, MidOrderPreview } from './api';
import type { Desk } from '../../desk/desk';
import { InputError } from '../../base/errors';
import { listingOf, readOrder } from '../../desk/draft';
import { midOrderFault, withinLimit } from '../../protocol/mid-price';
import { indicativeMid } from './views';

export function previewMidDraft(desk: Desk, draft: MidOrderDraft): MidOrderPreview {
  const listing = listingOf(desk, draft.isin);
  try {
    const { limit, size } = readOrder(listing, { ...draft, orderType: 'fillOrKill' });
    const fault = midOrderFault(listing, phaseOf(desk, listing.isin), limit, size);
    if (fault) throw new InputError(fault);
    const mid = indicativeMid(desk, listing);
    const beyond = mid !== null && !withinLimit(listing.quotedIn, draft.side, limit, mid);
    const warning = beyond ? 'The mid is beyond this limit, so nothing can trade now.' : null;
    return { fault: null, limit: listing.formatPrice(limit), warning };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { fault: error.message, limit: null, warning: null };
  }
}
