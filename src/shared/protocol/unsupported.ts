/** What a link cannot carry. Each is the reason why not, or null where it can. */
export interface Unsupported {
  quotes: string | null;
  /** Quotes that are not flagged as market making. */
  unflagged: string | null;
  orders: string | null;
  pull: string | null;
  /** All beyond plain quotes and orders: mid-price orders, hidden size, strikers and requests to the venue. */
  services: string | null;
}

export const NONE_UNSUPPORTED: Unsupported = {
  quotes: null,
  unflagged: null,
  orders: null,
  pull: null,
  services: null,
};

export function allUnsupported(reason: string): Unsupported {
  return { quotes: reason, unflagged: reason, orders: reason, pull: reason, services: reason };
}
