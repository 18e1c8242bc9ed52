import { useState, type ReactNode } from 'react';
import { startRecordsTask, type RecordsOverview } from '../../../../shared/audit/records/api';
import type { CheckedLine } from '../../../../shared/audit/records/review';
import { reviewCases, reviewDay, type DailyReview } from '../../../../shared/audit/review/api';
import { leftOpen, type Case } from '../../../../shared/audit/review/cases';
import type { IsoDate } from '../../../../shared/market/dates';
import { act, navigate, useQuery } from '../../../shell';
import {
  Badge,
  Button,
  Dialog,
  formatDate,
  Loaded,
  Notice,
  Page,
  Panel,
  plural,
  Row,
  Select,
  Spacer,
  Stack,
} from '../../../ui';
import { SignOffBadge } from './day-state';
import { ItemPanel } from './ItemPanel';
import { NoteForm, WrittenLines } from './NoteForm';
import { ItemsTable, ResultsTable } from './review-tables';
import { SignOffDialog } from './SignOffDialog';

interface Props {
  overview: RecordsOverview;
  date: IsoDate;
  onWritten(): void;
}

function lastSignOff(lines: readonly CheckedLine[]): CheckedLine | undefined {
  return lines.findLast(({ kind }) => kind === 'signOff');
}

function DayChooser({ overview: { reviewDates, review }, date }: Omit<Props, 'onWritten'>): ReactNode {
  const dates = [...new Set([date, ...reviewDates.map((it) => it.date)])].sort().reverse();
  const choose = (next: IsoDate | undefined): void =>
    navigate('records', { tab: 'review', date: next ?? date });
  const step = (label: string, sign: string, to: IsoDate | undefined): ReactNode => (
    <Button aria-label={label} title={label} disabled={!to} onClick={() => choose(to)}>
      {sign}
    </Button>
  );
  const options = dates.map((value) => {
    const signed = lastSignOff(review.filter((line) => line.date === value));
    return {
      value,
      label: formatDate(value) + (signed ? (signed.overtaken ? ', changed since' : ', signed off') : ''),
    };
  });
  return (
    <>
      {step('The day before', '‹', dates[dates.indexOf(date) + 1])}
      <Select
        label="Day under review"
        hideLabel
        width={220}
        options={options}
        value={date}
        onChange={choose}
      />
      {step('The day after', '›', dates[dates.indexOf(date) - 1])}
    </>
  );
}

function Findings(props: {
  review: DailyReview;
  cases: Case[];
  lines: CheckedLine[];
  onCase(): void;
}): ReactNode {
  const { review, cases, lines, onCase } = props;
  const [id, setId] = useState<string | null>(null);
  const item = review.items.find((it) => it.id === id) ?? review.items[0];
  const earlier = cases.filter((it) => it.state === 'open' && it.date < review.from).length;
  return (
    <Page columns="minmax(0, 1fr) 400px" rows="minmax(0, 3fr) minmax(0, 2fr)">
      <Panel
        title="What needs a person"
        flush
        actions={
          earlier > 0 && (
            <Button kind="link" onClick={() => navigate('records', { tab: 'cases' })}>
              {plural(earlier, 'earlier case')} still open
            </Button>
          )
        }
      >
        <ItemsTable items={review.items} cases={cases} selected={item?.id} onSelect={setId} />
      </Panel>
      <div className="review-side">
        {item ? (
          <ItemPanel
            key={item.id}
            item={item}
            local={!review.database}
            found={cases.find((it) => it.item === item.id)}
            onCase={onCase}
          />
        ) : null}
        {(lines.length > 0 || !item) && (
          <Panel title="Notes and sign-off">
            <WrittenLines lines={lines} />
          </Panel>
        )}
      </div>
      <Panel title="Results, and the balance to date" flush>
        <div className="records-list">
          {review.notes.length > 0 && <span className="muted review-notes">{review.notes.join(' ')}</span>}
          <ResultsTable results={review.results} />
        </div>
      </Panel>
    </Page>
  );
}

export function ReviewTab({ overview, date, onWritten }: Props): ReactNode {
  const query = useQuery(reviewDay, { date });
  const cases = useQuery(reviewCases, {});
  const [noting, setNoting] = useState(false);
  const [signing, setSigning] = useState(false);
  // The last answer stays while the next loads, and must not be signed under another date.
  const review = query.view?.to === date ? query.view : undefined;
  const both = review && cases.view && { review, cases: cases.view };
  const lines = overview.review.filter((line) => line.date === date);
  const signed = lastSignOff(lines)?.leftOpen?.items;
  const since =
    both && signed ? leftOpen(both.review, both.cases).items.filter((id) => !signed.includes(id)).length : 0;

  function reload(): void {
    query.reload();
    cases.reload();
  }

  function report(): void {
    void act(startRecordsTask, { type: 'report', from: date, to: date, format: 'pdf' });
    navigate('records', { tab: 'reports' });
  }

  return (
    <div className="records-list">
      <Stack className="review-bar" gap={6}>
        <Row>
          <DayChooser overview={overview} date={date} />
          <SignOffBadge lines={lines} none="Not signed off" />
          {since > 0 && <Badge tone="warn">{plural(since, 'item')} came after the sign-off</Badge>}
          <Spacer />
          {review?.database && (
            <span className="muted truncate">All workstations, from {review.database}</span>
          )}
          <Button onClick={() => setNoting(true)}>Add a note…</Button>
          <Button onClick={reload}>Refresh</Button>
          <Button onClick={report}>Write the report</Button>
          <Button
            kind={lastSignOff(lines)?.overtaken === false && since === 0 ? 'plain' : 'primary'}
            unavailable={both ? both.review.cannotSign : 'The review is not read yet'}
            onClick={() => setSigning(true)}
          >
            Sign off…
          </Button>
        </Row>
        {review?.cannotSign && (
          <Notice tone="info">
            {review.cannotSign}. Until then this review is provisional, and time still to come is unobserved.
          </Notice>
        )}
        {review?.warnings
          .filter((warning) => !overview.warnings.includes(warning))
          .map((warning) => (
            <Notice key={warning} tone="bad">
              {warning}
            </Notice>
          ))}
      </Stack>
      <Loaded state={{ view: both, error: (query.loading ? null : query.error) ?? cases.error, reload }}>
        {(view) => <Findings key={date} {...view} lines={lines} onCase={cases.reload} />}
      </Loaded>
      {noting && (
        <Dialog title={`Note on ${formatDate(date)}`} onClose={() => setNoting(false)}>
          <NoteForm
            date={date}
            entry={null}
            onWritten={() => {
              setNoting(false);
              onWritten();
            }}
          />
        </Dialog>
      )}
      {signing && both && (
        <SignOffDialog {...both} onRefused={reload} onSigned={onWritten} onClose={() => setSigning(false)} />
      )}
    </div>
  );
}
