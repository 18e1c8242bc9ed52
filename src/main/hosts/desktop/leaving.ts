import { dialog } from 'electron';
import type { Core } from '../../core/core';
import { ownLiveQuotes, pullOwnQuotes } from '../workstation/attendance';

/**
 * Asks before the trader leaves live quotes behind, and pulls them on a yes. `action` completes "Pull them and …".
 * The question must not block: the link's heartbeats run on this thread.
 */
export async function mayLeave(core: Core | null, action: string): Promise<boolean> {
  const count = core ? ownLiveQuotes(core) : 0;
  if (!core || count === 0) return true;
  const { response } = await dialog.showMessageBox({
    type: 'warning',
    message: `You have ${count} live ${count === 1 ? 'quote' : 'quotes'}.`,
    detail: 'Once they are pulled, no more time counts towards the obligations.',
    buttons: ['Keep quoting', `Pull them and ${action}`],
    defaultId: 0,
    cancelId: 0,
  });
  if (response === 1) pullOwnQuotes(core, 'you left the desk');
  return response === 1;
}
