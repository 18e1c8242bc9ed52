import { useState, type ReactNode } from 'react';
import { COUNTRIES } from '../../../shared/market/calendars';
import { firmSetting } from '../../../shared/desk/firm-setting';
import { SettingForm } from '../../shell';
import { Select, TextField } from '../../ui';

const WIDTH = 420;
const countryNames = new Intl.DisplayNames('en', { type: 'region' });
const COUNTRY_OPTIONS = [
  { value: '', label: 'None registered' },
  ...COUNTRIES.map((code) => ({ value: code, label: countryNames.of(code) ?? code })),
];

function CodesField(props: {
  label: string;
  hint: string;
  codes: string[];
  separator?: RegExp;
  onChange(codes: string[]): void;
}): ReactNode {
  const { codes, onChange, separator = /[\s,;]+/, ...field } = props;
  const [typed, setTyped] = useState<string | null>(null);
  function change(text: string): void {
    setTyped(text);
    onChange([...new Set(text.split(separator).filter((code) => code.trim()))]);
  }
  return <TextField width={WIDTH} value={typed ?? codes.join(', ')} onChange={change} {...field} />;
}

export function Firm(): ReactNode {
  return (
    <SettingForm setting={firmSetting}>
      {(firm, change) => (
        <>
          <TextField
            label="Firm's name"
            hint="Printed on reports and notices."
            width={WIDTH}
            maxLength={100}
            value={firm.name}
            onChange={(name) => change({ name })}
          />
          <TextField
            label="LEI"
            hint="The firm's Legal Entity Identifier, for reports and for exports of orders and trades."
            width={WIDTH}
            value={firm.lei}
            onChange={(lei) => change({ lei })}
          />
          <CodesField
            label="Venue's MICs"
            hint="For those exports. One MIC, and SEGMENT=MIC or VENUE=MIC for any that differs, separated by commas."
            separator={/[,;]/}
            codes={firm.mics}
            onChange={(mics) => change({ mics })}
          />
          <Select
            label="Registered country"
            hint="Its bank holidays are exempt from the obligations."
            width={WIDTH}
            options={COUNTRY_OPTIONS}
            value={firm.country ?? ''}
            onChange={(country) => change({ country: country || null })}
          />
          <CodesField
            label="Trader codes"
            hint="As registered with the venue, separated by commas."
            codes={firm.traders}
            onChange={(traders) => change({ traders })}
          />
          <Select
            label="Trader at this workstation"
            hint="Every quote, order and cancellation sent from here carries this code."
            width={WIDTH}
            options={[...new Set([firm.trader, ...firm.traders])]}
            value={firm.trader}
            onChange={(trader) => change({ trader })}
          />
          <CodesField
            label="Algorithm codes"
            hint="As registered with the venue, for automatic quoting."
            codes={firm.algorithms}
            onChange={(algorithms) => change({ algorithms })}
          />
        </>
      )}
    </SettingForm>
  );
}
