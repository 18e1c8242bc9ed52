// What the parts of one window share: where the user is, and what they have chosen.
import type { QuoteDraft } from '../../shared/desk/api';
import type { IsoDate } from '../../shared/market/dates';
import { Store, useStore } from '../ui/store';

interface Route {
  screen: string;
  params: Record<string, string | undefined>;
}

function routeOfPage(): Route {
  const [screen = '', query] = location.hash.slice(1).split('?');
  return { screen, params: Object.fromEntries(new URLSearchParams(query)) };
}

const route = new Store(routeOfPage());
window.addEventListener('hashchange', () => route.set(routeOfPage()));

/** The route is kept in the address, so that a reload stays where it was. */
export function navigate(screen: string, params: Record<string, string> = {}): void {
  const query = String(new URLSearchParams(params));
  history.replaceState(null, '', `#${screen}${query && '?'}${query}`);
  route.set({ screen, params });
}

export function useRoute(): Route {
  return useStore(route);
}

export interface Selection {
  /** The instrument in the book, the ticket and the monitor. */
  isin: string | null;
  /** Every selected row, `isin` among them. */
  isins: readonly string[];
}

export const selection = new Store<Selection>({ isin: null, isins: [] });

export function select(isin: string, isins: readonly string[] = [isin]): void {
  selection.set({ isin, isins });
}

export function useSelection(): Selection {
  return useStore(selection);
}

export function showOnDesk(isin: string): void {
  select(isin);
  navigate('desk');
}

/** The desk takes each of these requests and clears it. */
export const wantedPanel = new Store<string | null>(null);
export const wantedDraft = new Store<(Partial<QuoteDraft> & { isin: string }) | null>(null);

export function showDeskPanel(id: string): void {
  navigate('desk');
  wantedPanel.set(id);
}

export function showTicketTab(id: string): void {
  showDeskPanel(`ticket:${id}`);
}

/** Fills the ticket and focuses it. Nothing is sent. */
export function putInTicket(draft: Partial<QuoteDraft> & { isin: string }): void {
  select(draft.isin);
  showTicketTab('quote');
  wantedDraft.set(draft);
}

export interface Explained {
  isin: string;

  /** The one that binds where none is given. */
  scheme?: string;
  /** The day on screen where none is given. */
  date?: IsoDate;
}

/** What the Why dialog shows; null while it is closed. */
export const explained = new Store<Explained | null>(null);

export function explain(subject: Explained): void {
  explained.set(subject);
}
