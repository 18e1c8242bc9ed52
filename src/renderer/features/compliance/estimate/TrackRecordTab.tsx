import { useState, type ReactNode } from 'react';
import { estimateRecord, type TrackRecordView } from '../../../../shared/compliance/standings/api';
import {
  placeOf,
  type EstimateScore,
  type PastEstimate,
} from '../../../../shared/obligations/forecast/backtest';
import { SCORED_AT } from '../../../../shared/obligations/forecast/calibration-sample';
import {
  PLACE_WORDS,
  scoreSentences,
  shareText,
  UNCALIBRATED,
} from '../../../../shared/obligations/forecast/score-words';
import { useInstruments, useQuery } from '../../../shell';
import {
  Badge,
  DataTable,
  Empty,
  formatDate,
  Loaded,
  NONE,
  Panel,
  plural,
  Stack,
  type Column,
  type Tone,
} from '../../../ui';
import type { TabProps } from '../tabs';

interface Scored {
  score: EstimateScore | null;
}

function scoreColumn(
  title: string,
  width: number,
  text: (score: EstimateScore) => ReactNode,
): Column<Scored> {
  return { title, width, align: 'right', cell: ({ score }) => (score ? text(score) : NONE) };
}

const SCORE_COLUMNS = [
  scoreColumn('Caps', 50, (it) => it.caps),
  scoreColumn('In band', 64, (it) => shareText(it.inside / it.caps)),
  scoreColumn('Below', 54, (it) => it.below),
  scoreColumn('Above', 54, (it) => it.above),
  scoreColumn('Width', 54, (it) => shareText(it.width)),
  scoreColumn('Error', 58, (it) => shareText(it.error, 1)),
  scoreColumn('Last cap’s', 82, (it) => (it.previousError === null ? NONE : shareText(it.previousError, 1))),
];

const GROUP_COLUMNS: Column<TrackRecordView['groups'][number]>[] = [
  { title: 'Group', cell: ({ group, title }) => `${group} ${title}` },
  ...SCORE_COLUMNS,
];

const DAY_COLUMNS: Column<TrackRecordView['days'][number]>[] = [
  {
    title: 'Day',
    cell: ({ date, uncalibrated }) => (
      <>
        {formatDate(date)} {uncalibrated && <small className="muted">{UNCALIBRATED}</small>}
      </>
    ),
  },
  ...SCORE_COLUMNS,
];

/** The side that loses the day comes first. */
const TONES = { below: 'warn', above: 'info', inside: 'good', atFloor: 'muted' } satisfies Record<
  string,
  Tone
>;

function rankOf(estimate: PastEstimate): number {
  return Object.keys(TONES).indexOf(placeOf(estimate) ?? '');
}

function Place({ of }: { of: PastEstimate }): ReactNode {
  const place = placeOf(of);
  return place && <Badge tone={TONES[place]}>{PLACE_WORDS[place]}</Badge>;
}

function DayEstimates({ view: { date, estimates } }: { view: TrackRecordView }): ReactNode {
  const names = new Map(useInstruments().map(({ isin, description }) => [isin, description]));
  const nameOf = ({ isin }: PastEstimate): string => names.get(isin) ?? isin;
  const columns: Column<PastEstimate>[] = [
    { title: 'Instrument', cell: nameOf, sortBy: nameOf },
    { title: 'Scheme', width: 110, cell: (it) => it.title, sortBy: (it) => it.title },
    { title: 'Band', width: 100, align: 'right', cell: (it) => `${it.low.toFixed(2)}–${it.high.toFixed(2)}` },
    { title: 'Reported', width: 104, align: 'right', cell: (it) => `${it.reported?.toFixed(2)} ${it.unit}` },
    { title: 'The cap was', width: 146, cell: (it) => <Place of={it} />, sortBy: rankOf },
  ];
  return (
    <Panel title={`Caps of ${formatDate(date)}`} flush className="track-record-caps">
      <DataTable
        label="The day's caps"
        columns={columns}
        rows={estimates.toSorted((a, b) => rankOf(a) - rankOf(b))}
        rowKey={(it) => it.isin + it.scheme}
      />
    </Panel>
  );
}

function TrackRecord({ view, onDay }: { view: TrackRecordView; onDay(date: string): void }): ReactNode {
  const { score, groups, days } = view;
  return (
    <div className="track-record">
      <Panel title={`The estimate at ${SCORED_AT}, over ${plural(days.length, 'report')}`}>
        <Stack>
          <p>{score ? scoreSentences(score).join(' ') : 'Every reported cap was at its floor.'}</p>
          <DataTable
            label="By group"
            columns={GROUP_COLUMNS}
            rows={groups.filter((it) => it.score)}
            rowKey={(it) => it.group + it.title}
            maxHeight={190}
            empty=""
          />
          <small className="muted">Widths and errors are medians. Caps at their floor are left out.</small>
        </Stack>
      </Panel>
      <Panel title="By day" flush>
        <DataTable
          label="By day"
          columns={DAY_COLUMNS}
          rows={days}
          rowKey={(it) => it.date}
          selectedKey={view.date}
          onSelect={(it) => onDay(it.date)}
        />
      </Panel>
      <DayEstimates view={view} />
    </div>
  );
}

export function TrackRecordTab({ revision }: TabProps): ReactNode {
  const [date, setDate] = useState<string | undefined>();
  const record = useQuery(estimateRecord, { revision, date });
  if (record.view === null)
    return (
      <Empty title="The cap estimate has no track record yet">
        It needs a venue report for a day whose books this terminal recorded. With no report at all, the
        estimate is {UNCALIBRATED} and its band is wide.
      </Empty>
    );
  return <Loaded state={record}>{(view) => <TrackRecord view={view} onDay={setDate} />}</Loaded>;
}
