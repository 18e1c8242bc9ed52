import { useState, type ReactNode } from 'react';
import type { TagMap } from '../../../../shared/protocol/profile';
import { Row, Select, TextArea, TextField } from '../../../ui';

const INSTRUMENT_TAGS = [
  { value: 'securityId', label: 'SecurityID (48)' },
  { value: 'symbol', label: 'Symbol (55)' },
] as const;
const SIZE_UNITS = [
  { value: 'units', label: 'Units: 10000000' },
  { value: 'thousands', label: 'Thousands: 10000' },
  { value: 'millions', label: 'Millions: 10' },
] as const;
const YIELD_UNITS = [
  { value: 'fraction', label: 'A fraction: 0.0125' },
  { value: 'percent', label: 'Percent: 1.25' },
] as const;

interface Props {
  tags: TagMap;
  errorOf(field: keyof TagMap): string | undefined;
  onChange(change: Partial<TagMap>): void;
}

/** Two columns pasted from a spreadsheet read the same as typed lines. */
function codesOf(text: string): TagMap['instrumentCodes'] {
  const lines = text.split('\n').filter((line) => line.trim());
  return Object.fromEntries(
    lines.map((line) => {
      const [, isin = '', code = ''] = /^([^\s=,;]*)[\s=,;]*(.*)$/.exec(line.trim()) ?? [];
      return [isin, code];
    }),
  );
}

export function DialectFields({ tags, errorOf, onChange }: Props): ReactNode {
  const [codes, setCodes] = useState(() =>
    Object.entries(tags.instrumentCodes)
      .map((pair) => pair.join(' '))
      .join('\n'),
  );
  const bind = <Key extends keyof TagMap>(
    key: Key,
  ): { width: number; error?: string; value: TagMap[Key]; onChange(value: TagMap[Key]): void } => ({
    width: 220,
    error: errorOf(key),
    value: tags[key],
    onChange: (value) => onChange({ [key]: value }),
  });
  return (
    <>
      <Row className="link-fields">
        <TextField label="Trader code" hint="party:ROLE or tag:NUMBER" {...bind('trader')} />
        <TextField label="Algorithm code" hint="party:ROLE or tag:NUMBER" {...bind('algorithm')} />
        <TextField
          label="Market-making flag"
          hint="TAG=VALUE. Empty: all quotes count."
          {...bind('marketMaking')}
        />
      </Row>
      <Row className="link-fields">
        <Select label="Instruments are named in" options={INSTRUMENT_TAGS} {...bind('instrument')} />
        <Select label="A size of 10 million" options={SIZE_UNITS} {...bind('sizeUnit')} />
        <Select label="A yield of 1.25%" options={YIELD_UNITS} {...bind('yieldUnit')} />
      </Row>
      <TextArea
        label="The gateway's own instrument codes"
        hint="An ISIN and its code on each line. An instrument without one goes by its ISIN."
        rows={2}
        error={errorOf('instrumentCodes')}
        value={codes}
        onChange={(text) => {
          setCodes(text);
          onChange({ instrumentCodes: codesOf(text) });
        }}
      />
    </>
  );
}
