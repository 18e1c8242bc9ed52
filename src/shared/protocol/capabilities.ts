/** What a link can carry. Each is null where it can, else the reason why not. */
export interface Capabilities {
  quotes: string | null;
  orders: string | null;
  pull: string | null;
  /** All beyond plain quotes and orders: mid-price orders, hidden size, strikers and requests to the venue. */
  services: string | null;
}

export const CARRIES_ALL: Capabilities = { quotes: null, orders: null, pull: null, services: null };

export function carriesNothing(reason: string): Capabilities {
  return { quotes: reason, orders: reason, pull: reason, services: reason };
}
