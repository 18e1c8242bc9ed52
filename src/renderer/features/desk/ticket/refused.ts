import type { QuoteDraft } from '../../../../shared/desk/api';
import { putInTicket } from '../../../shell';
import { toast } from '../../../ui';

/** Only the ticket has room for an override and its reason. */
export function putRefusedInTicket(draft: QuoteDraft, refusal: string): void {
  putInTicket(draft);
  toast(`${refusal}. The quote is now in the ticket, where sending it again offers an override.`, 'warn');
}
