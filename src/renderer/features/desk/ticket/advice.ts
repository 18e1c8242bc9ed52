import { adviseQuote } from '../../../../shared/desk/api';
import type { ObligationName } from '../../../../shared/obligations/caps';
import { act, putInTicket } from '../../../shell';

/** Puts the advised quote in the ticket, for the trader to send. */
export async function adviseTicket(isin: string, aim: ObligationName | 'both'): Promise<void> {
  const advised = await act(adviseQuote, { isin, for: aim });
  if (advised.ok) putInTicket({ isin, ...advised.result, marketMaking: true });
}
