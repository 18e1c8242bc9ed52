import type { ComponentType, ReactNode } from 'react';
import { periodsStatusTopic, type PeriodsStatus } from '../../../../shared/compliance/standings/api';
import { marketTopic } from '../../../../shared/desk/api';
import { RulesTab } from '../rule-changes/RulesTab';
import { useReadOnly, useRoute, useStale, useTopicState, useTopicValue } from '../../../shell';
import { Badge, Button, Count, formatDate, Loaded, Page, Select, Tabs, useStore } from '../../../ui';
import { ConductTab } from '../conduct/ConductTab';
import { TrackRecordTab } from '../estimate/TrackRecordTab';
import { ExemptionsTab } from '../exemptions/ExemptionsTab';
import { ImportsTab } from '../imports/ImportsTab';
import { fillingIn } from '../imports/FillIn';
import { PeriodsTab } from './PeriodsTab';
import { RebateLine } from './Rebate';
import { ReconciliationTab } from '../reconciliation/ReconciliationTab';
import { chosenMonth, showTab, TABS, type TabId, type TabProps } from '../tabs';
import { monthTitle } from '../words';

const PARTS: Record<
  TabId,
  { title: string; component: ComponentType<TabProps>; count?: keyof PeriodsStatus }
> = {
  periods: { title: 'Month and quarter', component: PeriodsTab },
  reconciliation: { title: 'Reconciliation', component: ReconciliationTab, count: 'differences' },
  estimate: { title: 'Cap estimate', component: TrackRecordTab },
  exemptions: { title: 'Exemptions', component: ExemptionsTab, count: 'toNotify' },
  conduct: { title: 'Edits, orders and escalation', component: ConductTab, count: 'overLimit' },
  rules: { title: 'Rules', component: RulesTab, count: 'staleRules' },
  imports: { title: 'Imports', component: ImportsTab },
};

function Obligations({ status }: { status: PeriodsStatus }): ReactNode {
  const { date, revision, months } = status;
  const wanted = useRoute().params.tab;
  const tab = TABS.find((id) => id === wanted) ?? 'periods';
  const month = useStore(chosenMonth) ?? date.slice(0, 7);
  const readOnly = useReadOnly();
  const stale = useStale();
  // With no day on the desk, nothing else says from when the days left are counted.
  const hasDesk = useTopicValue(marketTopic, Boolean);
  const Body = PARTS[tab].component;
  const tabs = TABS.map((id) => {
    const { title, count } = PARTS[id];
    return {
      id,
      title: (
        <>
          {title} {count && <Count tone="warn" value={Number(status[count])} />}
        </>
      ),
    };
  });
  return (
    <Page rows="auto minmax(0, 1fr)">
      <RebateLine month={month} revision={revision}>
        {stale && !readOnly && <Badge tone="warn">Link down: today is stale</Badge>}
        {!hasDesk && <span className="muted">As of {formatDate(date)}, the last day on record</span>}
        <Select
          label="Month"
          hideLabel
          options={[...new Set([...months, month])].map((value) => ({ value, label: monthTitle(value) }))}
          value={month}
          onChange={(value) => chosenMonth.set(value === months[0] ? null : value)}
        />
        <Button unavailable={readOnly} onClick={() => fillingIn.set('choose')}>
          Fill in…
        </Button>
      </RebateLine>
      <Tabs label="Obligations" tabs={tabs} value={tab} onChange={showTab}>
        <Body {...{ month, date, revision }} />
      </Tabs>
    </Page>
  );
}

export function ObligationsScreen(): ReactNode {
  return (
    <Loaded state={useTopicState(periodsStatusTopic)} empty="No trading day is on record yet">
      {(status) => <Obligations status={status} />}
    </Loaded>
  );
}

/** What waits for a person: notices to send, differences from the venue, and ratios over their limit. */
export function AttentionCount(): ReactNode {
  const count = useTopicValue(periodsStatusTopic, (it) =>
    it ? it.toNotify + it.overLimit + (it.differences ?? 0) : 0,
  );
  return <Count tone="warn" value={count} />;
}
