import type { ComponentType, ReactNode } from 'react';
import { periodsStatusTopic, type PeriodsStatus } from '../../../../shared/compliance/standings/api';
import { HORIZON_MINUTES, type HorizonMinutes } from '../../../../shared/trading/costs/slice';
import { useReadOnly, useRoute, useStale, useTopicState } from '../../../shell';
import { Badge, Loaded, Page, Row, Segmented, Select, Tabs, useStore } from '../../../ui';
import { chosenMonth } from '../tabs';
import { monthTitle } from '../words';
import { chosenMinutes, showTab, TABS, type TabId, type TabProps } from './choices';
import { FeesTab } from './FeesTab';
import { MarkOutsTab } from './MarkOutsTab';
import { ObligationCostsTab } from './ObligationCostsTab';
import { WorthTab } from './WorthTab';
import './costs.css';

const PARTS: Record<TabId, { title: string; component: ComponentType<TabProps>; by: (keyof TabProps)[] }> = {
  obligations: { title: 'Month and quarters', component: ObligationCostsTab, by: ['month', 'minutes'] },
  today: { title: 'Worth today', component: WorthTab, by: ['minutes'] },
  markOuts: { title: 'Mark-outs', component: MarkOutsTab, by: ['month'] },
  fees: { title: 'Fees and rebates', component: FeesTab, by: [] },
};

function Costs({ date, revision, months }: PeriodsStatus): ReactNode {
  const wanted = useRoute().params.tab;
  const tab = TABS.find((id) => id === wanted) ?? 'obligations';
  const month = useStore(chosenMonth) ?? date.slice(0, 7);
  const minutes = useStore(chosenMinutes);
  const readOnly = useReadOnly();
  const stale = useStale();
  const { component: Body, by } = PARTS[tab];

  const actions = (
    <Row className="costs-choices">
      {stale && !readOnly && <Badge tone="warn">Stale: prices are not updating</Badge>}
      {by.includes('minutes') && (
        <>
          <span className="muted">Value fills after</span>
          <Segmented
            label="Value fills after"
            options={HORIZON_MINUTES.map((it) => ({ value: String(it), label: `${it} min` }))}
            value={String(minutes)}
            onChange={(value) => chosenMinutes.set(Number(value) as HorizonMinutes)}
          />
        </>
      )}
      {by.includes('month') && (
        <Select
          label="Month"
          hideLabel
          options={[...new Set([...months, month])].map((value) => ({ value, label: monthTitle(value) }))}
          value={month}
          onChange={(value) => chosenMonth.set(value === months[0] ? null : value)}
        />
      )}
    </Row>
  );

  return (
    <Page rows="minmax(0, 1fr)">
      <Tabs
        label="Costs"
        tabs={TABS.map((id) => ({ id, title: PARTS[id].title }))}
        value={tab}
        onChange={showTab}
        actions={actions}
      >
        <Body {...{ month, date, minutes, revision }} />
      </Tabs>
    </Page>
  );
}

export function CostsScreen(): ReactNode {
  return (
    <Loaded state={useTopicState(periodsStatusTopic)} empty="No trading day is on record yet">
      {(status) => <Costs {...status} />}
    </Loaded>
  );
}
