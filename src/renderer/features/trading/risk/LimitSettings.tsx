import { useState, type ReactNode } from 'react';
import { proposalsTopic } from '../../../../shared/audit/people/api';
import {
  limitsSetting,
  type Limits,
  currenciesOf,
  limitsIn,
  STAND_IN_CURRENCY,
} from '../../../../shared/trading/risk/limits';
import { SettingForm, useInstruments, useLogin, useTopic } from '../../../shell';
import { Button, DecimalField, Notice, NumberField, Row, Select } from '../../../ui';
import { CURRENCY_LIMITS, DESK_LIMITS } from '../../../../shared/trading/risk/limit-names';

interface Props {
  draft: Limits;
  change(fields: Partial<Limits>): void;
}

function Amounts({ draft, change }: Props): ReactNode {
  const traded = useInstruments().map(({ currency }) => currency);
  const currencies = [...new Set([...currenciesOf(draft), ...traded])];
  return (
    <table className="table limits-table">
      <thead>
        <tr>
          <th>Maximum</th>
          {currencies.map((currency) => (
            <th key={currency} className="num">
              {currency}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {CURRENCY_LIMITS.map(([key, title, unit]) => (
          <tr key={key}>
            <th scope="row">{title}</th>
            {currencies.map((currency) => (
              <td key={currency}>
                <DecimalField
                  required
                  magnitude={unit === 'million' ? 'limit' : 'amount'}
                  unit={unit === 'million' ? `million ${currency}` : `${currency} ${unit}`}
                  hideLabel
                  label={`${title}, ${currency}`}
                  value={limitsIn(draft, currency)[key]}
                  onChange={(text) => change({ [currency]: { ...limitsIn(draft, currency), [key]: text } })}
                />
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function BondLimits({ draft, change }: Props): ReactNode {
  const { positionByIsin } = draft;
  const instruments = useInstruments();
  const [isin, setIsin] = useState('');
  const free = instruments.filter((it) => it.terms && !(it.isin in positionByIsin));
  const set = (key: string, limit: string): void =>
    change({ positionByIsin: { ...positionByIsin, [key]: limit } });
  const remove = (key: string): void =>
    change({
      positionByIsin: Object.fromEntries(Object.entries(positionByIsin).filter(([it]) => it !== key)),
    });

  function add(): void {
    set(isin, limitsIn(draft, free.find((it) => it.isin === isin)?.currency ?? '').maxPosition);
    setIsin('');
  }

  return (
    <>
      {Object.entries(positionByIsin).map(([key, limit]) => (
        <Row fields key={key}>
          <DecimalField
            required
            magnitude="limit"
            unit="million"
            width={260}
            label={`${instruments.find((it) => it.isin === key)?.description ?? key}, millions`}
            value={limit}
            onChange={(text) => set(key, text)}
          />
          <Button onClick={() => remove(key)}>Remove</Button>
        </Row>
      ))}
      <Row fields>
        <Select
          label="A bond with a position limit of its own"
          width={260}
          options={[
            { value: '', label: 'Choose…' },
            ...free.map((it) => ({ value: it.isin, label: it.description })),
          ]}
          value={isin}
          onChange={setIsin}
        />
        <Button disabled={!isin} onClick={add}>
          Add
        </Button>
      </Row>
    </>
  );
}

/** The form shows what is in force, so without this a looser limit would seem not to have been saved. */
function WaitingLimits(): ReactNode {
  const waiting = useTopic(proposalsTopic)?.filter(
    ({ kind, state }) => kind === 'limits' && (state === 'waiting' || state === 'unsent'),
  );
  return waiting?.map(({ id, by, what }) => (
    <Notice key={id} tone="info">
      Proposed by {by}, and not in force until risk approves. {what}
    </Notice>
  ));
}

function Fields({ draft, change }: Props): ReactNode {
  const login = useLogin();
  const count = (
    key: 'messagesPerSecond' | 'fillsPerInstrument' | 'fillsPerDesk' | 'fillSeconds',
  ): ReactNode => (
    <NumberField
      label={DESK_LIMITS[key]}
      width={170}
      required
      value={draft[key]}
      onChange={(value) => change({ [key]: value })}
    />
  );
  return (
    <>
      <p className="muted">
        Every quote and order passes these limits, whether a person or the algorithm sends it. A person can
        override them for one order by giving a reason. Changes and overrides go into the records. A currency
        starts with the numbers of {STAND_IN_CURRENCY}.
        {login &&
          " These are the whole firm's: a tighter limit holds at once, and a looser one waits for risk's approval."}
      </p>
      <Row className="typed-row">
        <DecimalField
          required
          magnitude="level"
          unit="bp of yield"
          label={DESK_LIMITS.collarBp}
          width={170}
          value={draft.collarBp}
          onChange={(text) => change({ collarBp: text })}
        />
        <DecimalField
          required
          magnitude="level"
          unit="points of price"
          label={DESK_LIMITS.collarPoints}
          width={170}
          value={draft.collarPoints}
          onChange={(collarPoints) => change({ collarPoints })}
        />
        {count('messagesPerSecond')}
      </Row>
      {login && (
        <Select
          label={DESK_LIMITS.overrideNeeds}
          width={352}
          options={[
            { value: 'reason', label: 'A reason' },
            { value: 'authorisation', label: "A reason, and risk's or a supervisor's authorisation" },
          ]}
          value={draft.overrideNeeds}
          onChange={(overrideNeeds) => change({ overrideNeeds })}
        />
      )}
      <Amounts {...{ draft, change }} />
      <BondLimits {...{ draft, change }} />
      <h3 className="limits-heading">Stop after repeated fills</h3>
      <Row>
        {count('fillsPerInstrument')}
        {count('fillsPerDesk')}
        {count('fillSeconds')}
      </Row>
      {login && <WaitingLimits />}
    </>
  );
}

export function LimitSettings(): ReactNode {
  return (
    <SettingForm setting={limitsSetting}>{(draft, change) => <Fields {...{ draft, change }} />}</SettingForm>
  );
}
