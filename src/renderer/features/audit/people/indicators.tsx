import { useEffect, useRef, type ReactNode } from 'react';
import { databaseTopic, proposalsTopic } from '../../../../shared/audit/people/api';
import { navigate, useLogin, useTopic, useTopicValue } from '../../../shell';
import { Badge, Button, Count, toast } from '../../../ui';
import { databaseLook, PROPOSAL_LOOKS } from './looks';

export function ToDecide(): ReactNode {
  return <Count value={useTopicValue(databaseTopic, ({ toDecide }) => toDecide)} tone="warn" />;
}

export function LoginBadge(): ReactNode {
  const view = useTopic(databaseTopic);
  if (!view || (!view.person && view.state === 'none')) return null;
  const { tone, word } = databaseLook(view);
  const roles = view.person?.roles.join(', ');
  return (
    <Button
      kind="quiet"
      small
      title={view.fault ?? roles}
      onClick={() => navigate('settings', { section: 'database' })}
    >
      <Badge tone={tone}>{tone === 'good' ? view.person?.login : `Database ${word.toLowerCase()}`}</Badge>
    </Button>
  );
}

/** Tells whoever proposed something what became of it. */
export function Outcomes(): ReactNode {
  const login = useLogin();
  const proposals = useTopic(proposalsTopic, login && '');
  const open = useRef(new Set<string>());
  useEffect(() => {
    for (const { id, state, by, what, approver, note } of proposals ?? []) {
      if (by !== login) continue;
      if (state === 'waiting' || state === 'unsent') open.current.add(id);
      else if (open.current.delete(id) && approver && approver !== login) {
        const { word, tone } = PROPOSAL_LOOKS[state];
        toast(`${word} by ${approver}. ${what}${note && `. “${note}”`}`, tone);
      }
    }
  }, [proposals, login]);
  return null;
}
