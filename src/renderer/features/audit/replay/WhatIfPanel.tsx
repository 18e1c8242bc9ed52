import { useState, type ReactNode } from 'react';
import { replayWhatIf, type Supposition, type WhatIf } from '../../../../shared/audit/replay/api';
import { READING_WORDS, type Readings } from '../../../../shared/rulebook/readings';
import { useQuery } from '../../../shell';
import {
  Badge,
  Button,
  Checkbox,
  DataTable,
  Form,
  Loaded,
  Loading,
  NumberField,
  Row,
  Select,
  TextField,
  type Column,
} from '../../../ui';
import type { SchemeDay } from '../../../../shared/obligations/results';
import { groupBy } from '../../../../shared/base/collections';
import { figureText, type Figure } from '../../../../shared/obligations/forecast/figure';
import { dayCap, dayRatio, dayTime } from '../../../../shared/obligations/forecast/shown';

type Pair = WhatIf['rows'][number];

const AS_RECORDED: Supposition = { readings: null, capChangePct: 0, caps: null };

const FIGURES: [string, (day: SchemeDay) => Figure][] = [
  ['Cap', dayCap],
  ['Time that counts', dayTime],
  ['Ratio', dayRatio],
];

const COLUMNS: Column<Pair>[] = [
  { title: 'Instrument', cell: ({ recorded }) => recorded.description },
  { title: 'Scheme', width: 130, cell: ({ recorded }) => recorded.title },
  ...FIGURES.map(([title, figure]): Column<Pair> => ({
    title,
    width: 136,
    align: 'right',
    cell({ recorded, supposed }) {
      const [before, after] = [recorded, supposed].map((day) => figureText(figure(day)));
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
  const byMoment = supposed.method === 'momentByMoment';
  return (
    recorded.ratio !== supposed.ratio || (byMoment && recorded.compliantSeconds !== supposed.compliantSeconds)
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

function CapFields(props: {
  days: SchemeDay[];
  caps: Supposition['caps'];
  onChange(caps: Supposition['caps']): void;
}): ReactNode {
  const { caps, onChange } = props;
  const byIsin = groupBy(props.days, ({ isin }) => isin);
  const options = [
    { value: '', label: 'None' },
    ...Array.from(byIsin, ([isin, [{ description }]]) => ({ value: isin, label: description })),
  ];
  return (
    <>
      <Select
        label="Set the caps of"
        options={options}
        value={caps?.isin ?? ''}
        onChange={(isin) => onChange(isin ? { isin, typed: {} } : null)}
      />
      {caps &&
        byIsin
          .get(caps.isin)
          ?.map(({ scheme, title }) => (
            <TextField
              key={scheme}
              numeric
              label={`${title} cap`}
              width={110}
              value={caps.typed[scheme] ?? ''}
              onChange={(text) => onChange({ ...caps, typed: { ...caps.typed, [scheme]: text } })}
            />
          ))}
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
          <CapFields
            days={result.view?.rows.map(({ recorded }) => recorded) ?? []}
            caps={draft.caps}
            onChange={(caps) => setDraft({ ...draft, caps })}
          />
          <Button type="submit" kind="primary">
            Score the day
          </Button>
          <Button onClick={() => [setDraft, setAsked].forEach((set) => set(AS_RECORDED))}>As recorded</Button>
          {draft !== asked && <Badge tone="warn">Not scored yet</Badge>}
        </Row>
        <Row>
          <Checkbox
            label={`Only the results that change (${result.view?.rows.filter(changed).length ?? 0})`}
            value={onlyChanged}
            onChange={setOnlyChanged}
          />
          <small className="muted">
            A supposition is never recorded. ≥ marks a figure that may yet rise, and ~ one that may also fall.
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
              rowKey={({ recorded }) => `${recorded.isin} ${recorded.scheme}`}
              empty="No result changes"
            />
          )
        }
      </Loaded>
    </div>
  );
}
