import { adviseQuote } from '../../../../shared/desk/api';
import { act, putInTicket } from '../../../shell';

/** Puts the advised quote in the ticket, for the trader to send. With no scheme, it serves them all. */
export async function adviseTicket(isin: string, scheme?: string): Promise<void> {
  const advised = await act(adviseQuote, { isin, scheme });
  if (advised.ok) putInTicket({ isin, ...advised.result, marketMaking: true });
}
