import { useState, type ReactNode } from 'react';
import type { RecordsOverview, Search } from '../../../../shared/audit/records/api';
import { kindTitle } from '../../../../shared/audit/records/entry-words';
import { Button, Form, Row, Select, TextField, TimeField, type Option } from '../../../ui';

const FLOWS: Option<string>[] = [
  { value: '', label: 'All' },
  { value: 'true', label: 'Market making' },
  { value: 'false', label: 'Other flow' },
];

function anyOf(options: Option<string>[]): Option<string>[] {
  return [{ value: '', label: 'Any' }, ...options.sort((a, b) => a.label.localeCompare(b.label))];
}

interface Props {
  overview: RecordsOverview;
  search: Search;
  onSearch(search: Search): void;
}

/** A choice from a list searches at once; what is typed waits for Enter. */
export function SearchForm({ overview, search, onSearch }: Props): ReactNode {
  const [draft, setDraft] = useState(search);
  const type = (fields: Partial<Search>): void => setDraft({ ...draft, ...fields });
  function choose(fields: Partial<Search>): void {
    type(fields);
    if (draft.from && draft.to) onSearch({ ...draft, ...fields });
  }
  const instruments = overview.instruments.map(({ isin, description }) => ({
    value: isin,
    label: `${description} · ${isin}`,
  }));
  return (
    <Form role="search" className="padded records-search" onSubmit={() => onSearch(draft)}>
      <Row fields>
        <TextField
          label="From"
          type="date"
          required
          width={132}
          value={draft.from}
          onChange={(from) => type({ from })}
        />
        <TextField
          label="To"
          type="date"
          required
          min={draft.from}
          width={132}
          value={draft.to}
          onChange={(to) => type({ to })}
        />
        <TimeField
          label="From time"
          width={80}
          value={draft.fromTime ?? ''}
          onChange={(time) => type({ fromTime: time || undefined })}
        />
        <Select
          label="Instrument"
          width={270}
          options={anyOf(instruments)}
          value={draft.isin ?? ''}
          onChange={(isin) => choose({ isin: isin || undefined })}
        />
        <Select
          label="Trader"
          width={100}
          options={anyOf(overview.traders.map((value) => ({ value, label: value })))}
          value={draft.trader ?? ''}
          onChange={(trader) => choose({ trader: trader || undefined })}
        />
        <Select
          label="Kind"
          width={180}
          options={anyOf(overview.kinds.map((value) => ({ value, label: kindTitle(value) })))}
          value={draft.kind ?? ''}
          onChange={(kind) => choose({ kind: kind || undefined })}
        />
        <Select
          label="Flow"
          width={136}
          options={FLOWS}
          value={String(draft.marketMaking ?? '')}
          onChange={(flow) => choose({ marketMaking: flow ? flow === 'true' : undefined })}
        />
        <TextField
          label="Stored text"
          type="search"
          placeholder="An id, a price, a reason"
          maxLength={200}
          width={190}
          value={draft.text ?? ''}
          onChange={(text) => type({ text: text || undefined })}
        />
        <Button type="submit" kind="primary">
          Search
        </Button>
      </Row>
    </Form>
  );
}
