// What the user can say where the file leaves it open. The option that a refusal asks for is marked.
import { useState, type ReactNode } from 'react';
import type { FilePreview, ImportKind } from '../../../../shared/compliance/imports/api';
import {
  fileOptionsSchema,
  type FileOption,
  type FileOptions,
} from '../../../../shared/compliance/imports/options';
import { linksSetting } from '../../../../shared/protocol/profile';
import { useSetting } from '../../../shell';
import { Checkbox, Row, Select, TextField } from '../../../ui';

interface Props {
  kind: ImportKind;
  preview: FilePreview;
  options: FileOptions;
  asked: FileOption | undefined;
  onChange(changes: FileOptions): void;
}

const CHOICES = {
  dateOrder: { label: 'Dates', values: { 'day-first': 'Day first', 'month-first': 'Month first' } },
  decimal: { label: 'Decimal mark', values: { point: 'Point: 1,000.5', comma: 'Comma: 1.000,5' } },
  sizes: { label: 'Sizes', values: { millions: 'Millions', units: 'Currency units' } },
  timeZone: {
    label: 'Times with no offset',
    values: { brussels: 'Brussels', utc: 'UTC', london: 'London', helsinki: 'Helsinki' },
  },
};

const CHOICES_BY_KIND: Record<ImportKind, (keyof typeof CHOICES)[]> = {
  quoteLog: ['dateOrder', 'decimal', 'sizes', 'timeZone'],
  venueReport: ['dateOrder', 'decimal', 'sizes'],
  instruments: ['dateOrder', 'decimal', 'sizes'],
  positions: ['dateOrder', 'decimal', 'sizes'],
  peers: ['dateOrder', 'decimal'],
  exemptions: ['dateOrder', 'timeZone'],
};

const NEEDED = 'Needed for this file';

/** Keeps what is half typed to itself, and passes on only a whole value. */
function TypedOption(props: Props & { name: 'validFrom' | 'marketMakingTag'; label: string }): ReactNode {
  const { name, label, options, asked, onChange } = props;
  const [text, setText] = useState(options[name] ?? '');
  const isWhole = (value: string): boolean => fileOptionsSchema.shape[name].safeParse(value).success;
  const example = name === 'validFrom' ? '2022-03-15' : '9001=Y';
  const error = text && !isWhole(text) ? `Write it like ${example}` : asked === name ? NEEDED : undefined;
  return (
    <TextField
      {...{ label, error }}
      width={170}
      type={name === 'validFrom' ? 'date' : 'text'}
      placeholder={example}
      value={text}
      onChange={(value) => {
        setText(value);
        onChange({ [name]: isWhole(value) ? value : undefined });
      }}
    />
  );
}

function Venues({ options, asked, onChange }: Props): ReactNode {
  const [text, setText] = useState(options.venues?.join(', ') ?? '');
  return (
    <TextField
      label="Venues that count"
      width={170}
      placeholder="MTS, BrokerTec"
      error={asked === 'venues' ? NEEDED : undefined}
      value={text}
      onChange={(value) => {
        setText(value);
        const names = value
          .split(/[,;]/)
          .map((name) => name.trim())
          .filter((name) => name !== '');
        onChange({ venues: names.length > 0 ? names : undefined });
      }}
    />
  );
}

/** A connection's profile says how its gateway names instruments, and in what units it writes. */
function Dialect({ asked, onChange }: Props): ReactNode {
  const [id, setId] = useState('');
  const profiles = (useSetting(linksSetting)[0]?.profiles ?? []).filter((it) => 'tags' in it);
  if (profiles.length === 0) return null;
  return (
    <Select
      label="Read with the tags of"
      width={190}
      error={asked === 'fixTags' ? NEEDED : undefined}
      options={[
        { value: '', label: 'Standard FIX' },
        ...profiles.map((it) => ({ value: it.id, label: it.name })),
      ]}
      value={id}
      onChange={(chosen) => {
        setId(chosen);
        onChange({ fixTags: profiles.find((it) => it.id === chosen)?.tags });
      }}
    />
  );
}

export function Options(props: Props): ReactNode {
  const { kind, preview, options, asked, onChange } = props;
  return (
    <Row className="import-options">
      {preview.format === 'table' && preview.sheets.length > 1 && (
        <Select
          label="Sheet"
          error={asked === 'sheet' ? NEEDED : undefined}
          options={[{ value: '', label: 'Automatic' }, ...preview.sheets]}
          value={options.sheet ?? ''}
          onChange={(sheet) => onChange({ sheet: sheet || undefined, columns: undefined })}
        />
      )}
      {(preview.format === 'table' ? CHOICES_BY_KIND[kind] : []).map((name) => (
        <Select
          key={name}
          label={CHOICES[name].label}
          width={150}
          error={asked === name ? NEEDED : undefined}
          options={Object.entries({ '': 'Automatic', ...CHOICES[name].values }).map(([value, label]) => ({
            value,
            label,
          }))}
          value={options[name] ?? ''}
          onChange={(value) => onChange({ [name]: value || undefined })}
        />
      ))}
      {kind === 'quoteLog' && <Venues {...props} />}
      {kind === 'instruments' && <TypedOption {...props} name="validFrom" label="Valid from" />}
      {preview.format === 'fix' && (
        <TypedOption {...props} name="marketMakingTag" label="Market-making tag" />
      )}
      {preview.format === 'fix' && <Dialect {...props} />}
      {(asked === 'joinSides' || options.joinSides !== undefined) && (
        <Select
          label="A row with one side"
          width={190}
          error={asked === 'joinSides' ? NEEDED : undefined}
          options={[
            { value: '', label: 'Automatic' },
            { value: 'keeps', label: 'Keeps the other side' },
            { value: 'removes', label: 'Removes the other side' },
          ]}
          value={options.joinSides === undefined ? '' : options.joinSides ? 'keeps' : 'removes'}
          onChange={(value) => onChange({ joinSides: value ? value === 'keeps' : undefined })}
        />
      )}
      {(asked === 'skipUnassigned' || options.skipUnassigned) && (
        <Checkbox
          label="Leave out unknown ISINs"
          value={options.skipUnassigned ?? false}
          onChange={(skipUnassigned) => onChange({ skipUnassigned })}
        />
      )}
    </Row>
  );
}
