import { useState, type ReactNode } from 'react';
import { importsTopic } from '../../../../shared/compliance/imports/api';
import { rulesInForce, type RulesView } from '../../../../shared/compliance/rule-changes/api';
import { checklist, type Step } from '../../../../shared/compliance/rule-changes/checklist';
import { periodsStatusTopic } from '../../../../shared/compliance/standings/api';
import { statusTopic } from '../../../../shared/desk/api';
import { firmSetting } from '../../../../shared/desk/firm-setting';
import { navigate, useQuery, useReadOnly, useSetting, useTopic, useTopicValue } from '../../../shell';
import { Badge, Button, Loaded, Loading, Stack } from '../../../ui';
import { fillingIn } from '../imports/FillIn';
import { ImportDialog } from '../imports/ImportDialog';
import { showTab } from '../tabs';
import { MarketDialog } from './MarketDialog';

function Steps({ rules }: { rules: RulesView }): ReactNode {
  const [dialog, setDialog] = useState<'market' | 'list' | null>(null);
  const [firm] = useSetting(firmSetting);
  const imports = useTopic(importsTopic);
  const readOnly = useReadOnly();
  const connection = useTopicValue(statusTopic, ({ mode, link }) =>
    mode === 'practice' ? 'practice' : link.state === 'none' ? 'filesOnly' : 'venue',
  );
  if (!firm || !imports || !connection) return <Loading>Reading the set-up</Loading>;

  const imported = imports.filter(({ withdrawn }) => !withdrawn).map(({ type }) => type);
  const ways: Record<Step['id'], [string, () => void]> = {
    connection: ['Choose a connection', () => navigate('settings', { section: 'connections' })],
    firm: ['Enter the firm', () => navigate('settings', { section: 'firm' })],
    markets: ['Add a market…', () => setDialog('market')],
    lists: ['Import a list…', () => setDialog('list')],
    terms: ['Open the rules', () => showTab('rules')],
    past: ['Fill in earlier days…', () => fillingIn.set('choose')],
  };
  const close = (): void => setDialog(null);
  return (
    <div>
      {checklist({ connection, firm, rules, imported }).map(({ id, title, done, missing }) => (
        <div key={id} className="set-up-step" role="group" aria-label={title}>
          {missing.length > 0 ? <Badge tone="warn">To do</Badge> : <Badge tone="good">In place</Badge>}
          <Stack gap={4}>
            <strong>{title}</strong>
            {missing.length === 0 && <span className="muted">{done}</span>}
            {missing.map((gap) => (
              <span key={gap}>{gap}</span>
            ))}
          </Stack>
          <Button unavailable={readOnly} onClick={ways[id][1]}>
            {ways[id][0]}
          </Button>
        </div>
      ))}
      {dialog === 'market' && <MarketDialog rules={rules} onClose={close} />}
      {dialog === 'list' && <ImportDialog kind="instruments" onClose={close} />}
    </div>
  );
}

export function Checklist(): ReactNode {
  const revision = useTopicValue(periodsStatusTopic, (status) => status?.revision) ?? 0;
  return (
    <>
      <p className="muted">From practice to the firm’s own figures, in this order.</p>
      <Loaded state={useQuery(rulesInForce, { revision })} empty="No trading day is open yet">
        {(rules) => <Steps rules={rules} />}
      </Loaded>
    </>
  );
}
