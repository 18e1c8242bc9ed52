import { useState, type ReactNode } from 'react';
import { replayWhatIf, type Supposition, type WhatIf } from '../../../../shared/audit/replay/api';
import { SECOND_US } from '../../../../shared/market/time';
import type { DayResult } from '../../../../shared/obligations/results';
import { READING_WORDS, type Readings } from '../../../../shared/rulebook/readings';
import { useInstruments, useQuery } from '../../../shell';
import {
  Badge,
  Button,
  Checkbox,
  DataTable,
  Form,
  formatSpread,
  hoursHad,
  Loaded,
  Loading,
  NONE,
  NumberField,
  percent,
  Row,
  Select,
  TextField,
  type Column,
} from '../../../ui';

type Pair = WhatIf['rows'][number];

const AS_RECORDED: Supposition = { readings: null, capChangePct: 0, caps: null };

function capOf(day: DayResult, name: 'commitments' | 'strategy'): string {
  const { cap, capBasis } = day[name];
  return cap === null ? NONE : `${capBasis === 'final' ? '' : '≥ '}${formatSpread(cap, day.unit)}`;
}

const FIGURES: [string, (day: DayResult) => string][] = [
  ['Commitments cap', (day) => capOf(day, 'commitments')],
  [
    'Commitments ratio',
    ({ commitments }) => `${commitments.lowerBound ? '≥ ' : ''}${percent(commitments.ratio)}`,
  ],
  ['Strategy cap', (day) => capOf(day, 'strategy')],
  [
    'Strategy time',
    ({ strategy }) =>
      `${strategy.possibleSeconds > strategy.compliantSeconds ? '≥ ' : ''}${hoursHad(strategy.compliantSeconds * SECOND_US)}`,
  ],
];

const COLUMNS: Column<Pair>[] = [
  { title: 'Instrument', cell: ({ recorded }) => recorded.description },
  ...FIGURES.map(([title, figure]): Column<Pair> => ({
    title,
    width: 136,
    align: 'right',
    cell({ recorded, supposed }) {
      const [before, after] = [figure(recorded), figure(supposed)];
      return before === after ? (
        before
      ) : (
        <>
          <span className="muted">{before} →</span> <strong>{after}</strong>
        </>
      );
    },
  })),
];

function changed({ recorded, supposed }: Pair): boolean {
  return (
    recorded.commitments.ratio !== supposed.commitments.ratio ||
    recorded.strategy.compliantSeconds !== supposed.strategy.compliantSeconds
  );
}

function ReadingFields({
  readings,
  onChange,
}: {
  readings: Readings;
  onChange(readings: Readings): void;
}): ReactNode {
  return (
    <div className="what-if-readings">
      {(Object.keys(READING_WORDS) as (keyof Readings)[]).map((name, index) => (
        <Select
          key={name}
          label={`Reading ${index + 1}`}
          hideLabel
          options={Object.entries(READING_WORDS[name]).map(([value, words]) => ({
            value,
            label: words.charAt(0).toUpperCase() + words.slice(1),
          }))}
          value={readings[name]}
          onChange={(value) => onChange({ ...readings, [name]: value })}
        />
      ))}
    </div>
  );
}

function CapFields({
  caps,
  onChange,
}: {
  caps: Supposition['caps'];
  onChange(caps: Supposition['caps']): void;
}): ReactNode {
  const instruments = (useInstruments() ?? []).filter(({ terms }) => terms?.minSize);
  const options = [
    { value: '', label: 'None' },
    ...instruments.map(({ isin, description }) => ({ value: isin, label: description })),
  ];
  return (
    <>
      <Select
        label="Set the caps of"
        options={options}
        value={caps?.isin ?? ''}
        onChange={(isin) => onChange(isin ? { isin, commitments: '', strategy: '' } : null)}
      />
      {caps && (
        <>
          <TextField
            numeric
            label="Commitments cap"
            width={110}
            value={caps.commitments}
            onChange={(commitments) => onChange({ ...caps, commitments })}
          />
          <TextField
            numeric
            label="Strategy cap"
            width={90}
            value={caps.strategy}
            onChange={(strategy) => onChange({ ...caps, strategy })}
          />
        </>
      )}
    </>
  );
}

export function WhatIfPanel({ day }: { day: { date: string; folder: string } }): ReactNode {
  const [draft, setDraft] = useState(AS_RECORDED);
  const [asked, setAsked] = useState(AS_RECORDED);
  const [onlyChanged, setOnlyChanged] = useState(false);
  const result = useQuery(replayWhatIf, { ...day, ...asked });
  const readings = draft.readings ?? result.view?.readings;
  return (
    <div className="what-if">
      <Form className="padded" onSubmit={() => setAsked(draft)}>
        {readings && (
          <ReadingFields readings={readings} onChange={(next) => setDraft({ ...draft, readings: next })} />
        )}
        <Row fields>
          <NumberField
            label="Move every cap by %"
            width={130}
            value={draft.capChangePct}
            onChange={(pct) => setDraft({ ...draft, capChangePct: pct ?? 0 })}
          />
          <CapFields caps={draft.caps} onChange={(caps) => setDraft({ ...draft, caps })} />
          <Button type="submit" kind="primary">
            Score the day
          </Button>
          <Button onClick={() => [setDraft, setAsked].forEach((set) => set(AS_RECORDED))}>As recorded</Button>
          {draft !== asked && <Badge tone="warn">Not scored yet</Badge>}
        </Row>
        <Row>
          <Checkbox
            label={`Only the instruments whose result changes (${result.view?.rows.filter(changed).length ?? 0})`}
            value={onlyChanged}
            onChange={setOnlyChanged}
          />
          <small className="muted">
            A supposition is never recorded. ≥ marks a figure that may yet rise.
          </small>
        </Row>
      </Form>
      <Loaded state={result}>
        {({ rows }) =>
          result.loading ? (
            <Loading>Scoring the day</Loading>
          ) : (
            <DataTable
              label="The day as recorded and as supposed"
              columns={COLUMNS}
              rows={onlyChanged ? rows.filter(changed) : rows}
              rowKey={({ recorded }) => recorded.isin}
              empty="No result changes"
            />
          )
        }
      </Loaded>
    </div>
  );
}
