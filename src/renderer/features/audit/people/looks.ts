import type { DatabaseView, ProposalView } from '../../../../shared/audit/people/api';
import type { Look } from '../../../ui';

export function databaseLook({ state, fault, person }: DatabaseView): Look & { word: string } {
  // The firm's rules and limits arrive with the first exchange, which also names the person.
  if (state === 'connecting' || (state === 'up' && !person && !fault))
    return { tone: 'muted', word: 'Connecting' };
  if (state === 'up') return fault ? { tone: 'warn', word: 'Behind' } : { tone: 'good', word: 'Connected' };
  return { tone: 'warn', word: state === 'down' ? 'Down' : 'Disconnected' };
}

export const PROPOSAL_LOOKS: Record<ProposalView['state'], Look & { word: string }> = {
  waiting: { tone: 'info', word: 'Waiting' },
  unsent: { tone: 'warn', word: 'Not sent yet' },
  alone: { tone: 'good', shape: 'check', word: 'In force' },
  approved: { tone: 'good', shape: 'check', word: 'Approved' },
  rejected: { tone: 'bad', word: 'Rejected' },
  refused: { tone: 'bad', word: 'Refused' },
};
