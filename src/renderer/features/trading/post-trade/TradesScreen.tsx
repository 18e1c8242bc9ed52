import type { ReactNode } from 'react';
import { navigate, useRoute, useStale } from '../../../shell';
import { Page, Stale, Tabs } from '../../../ui';
import { Blotter } from './Blotter';
import { InstrumentList, ParticipantList } from './Lists';
import { SettlementList } from './SettlementList';
import { StatisticsList } from './StatisticsList';

const TABS = [
  { id: 'blotter', title: 'Blotter', component: Blotter },
  { id: 'settlement', title: 'Settlement', component: SettlementList },
  { id: 'statistics', title: 'Statistics', component: StatisticsList },
  { id: 'instruments', title: 'Instruments', component: InstrumentList },
  { id: 'participants', title: 'Participants', component: ParticipantList },
] as const;

export function TradesScreen(): ReactNode {
  const { params } = useRoute();
  const stale = useStale();
  const tab = TABS.find(({ id }) => id === params.tab) ?? TABS[0];
  return (
    <Page>
      <div className="panel trades-screen">
        {stale && <Stale>Stale: the link is down, so there may be trades that are not shown.</Stale>}
        <Tabs label="Trades" tabs={TABS} value={tab.id} onChange={(id) => navigate('trades', { tab: id })}>
          <tab.component />
        </Tabs>
      </div>
    </Page>
  );
}
