import type { QuoteSide, QuoteChange } from '../../market/quote';
import type { LoggedChange } from './events';

function loggedSide(side: QuoteSide | null): LoggedChange[3] {
  return side && (side.hiddenSize ? [side.price, side.size, side.hiddenSize] : [side.price, side.size]);
}

export function toLogged({
  atUs,
  quoteId,
  marketMaking,
  bid,
  ask,
  venue,
  undetermined,
}: QuoteChange): LoggedChange {
  const logged: LoggedChange = [atUs, quoteId, marketMaking, loggedSide(bid), loggedSide(ask)];
  if (venue || undetermined) logged[5] = venue ?? '';
  if (undetermined) logged[6] = true;
  return logged;
}
