import { useState, type ReactNode } from 'react';
import { recordsOverview } from '../../../../shared/audit/records/api';
import { periodsStatusTopic } from '../../../../shared/compliance/standings/api';
import { navigate, useQuery, useRoute, useTopicValue } from '../../../shell';
import { Empty, Loaded, Notice, Tabs } from '../../../ui';
import { DaysTab } from './DaysTab';
import { ReportsTab } from './ReportsTab';
import { SearchTab } from './SearchTab';
import { VerifyBar } from './VerifyBar';
import { dateSchema } from '../../../../shared/market/dates';
import { CasesTab } from './CasesTab';
import { ReviewTab } from './ReviewTab';
import './records.css';

const TABS = [
  { id: 'review', title: 'Daily review' },
  { id: 'cases', title: 'Cases' },
  { id: 'days', title: 'Days' },
  { id: 'search', title: 'Search' },
  { id: 'reports', title: 'Reports and exports' },
] as const;

const REFRESH_MS = 60_000;

export function RecordsScreen(): ReactNode {
  const overview = useQuery(recordsOverview, {}, { refreshMs: REFRESH_MS });
  const { params } = useRoute();
  const tab = TABS.find(({ id }) => id === params.tab)?.id ?? 'review';
  // A firm with files only has figures to report, and no day file.
  const lastDate = useTopicValue(periodsStatusTopic, (status) => status.date);
  const [path, setPath] = useState<string | null>(null);
  return (
    <div className="records">
      {overview.view?.warnings.map((warning) => (
        <Notice key={warning} tone="bad" banner>
          {warning}
        </Notice>
      ))}
      <Tabs label="Records" tabs={TABS} value={tab} onChange={(id) => navigate('records', { tab: id })}>
        <Loaded state={overview}>
          {(view) => {
            if (tab === 'cases') return <CasesTab />;
            const latest = view.reviewDates.find(({ over }) => over) ?? view.reviewDates[0];
            const date = dateSchema.safeParse(params.date).data ?? latest?.date;
            if (tab === 'review' && date)
              return <ReviewTab overview={view} date={date} onWritten={overview.reload} />;
            const day =
              view.days.find((it) => it.path === path) ??
              view.days.find((it) => it.tradingDay) ??
              view.days[0];
            const reported = day?.tradingDay ? day.date : (latest?.date ?? lastDate ?? day?.date);
            if (tab === 'reports' && reported) return <ReportsTab date={reported} />;
            if (!day)
              return (
                <div className="records-list">
                  {tab === 'days' && lastDate && <VerifyBar label="Verify the firm log" />}
                  <Empty title="No trading day is recorded yet">
                    The first begins when the terminal logs on. Imported files are listed under Obligations.
                  </Empty>
                </div>
              );
            if (tab === 'search')
              return <SearchTab overview={view} date={day.date} onWritten={overview.reload} />;
            return <DaysTab overview={view} chosen={day} onChoose={setPath} reload={overview.reload} />;
          }}
        </Loaded>
      </Tabs>
    </div>
  );
}
