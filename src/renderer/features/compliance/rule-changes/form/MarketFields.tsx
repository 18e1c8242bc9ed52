import type { ReactNode } from 'react';
import { CALENDAR_IDS } from '../../../../../shared/market/calendars';
import { PHASE_NAMES, PHASES } from '../../../../../shared/market/phases';
import { Button, Row } from '../../../../ui';
import {
  Choice,
  CLOCK,
  CODE,
  DECIMAL,
  Entry,
  FaultAt,
  Flag,
  LIST,
  Section,
  useEditing,
  WHOLE,
} from './entries';

export const CALENDARS = CALENDAR_IDS.map((id) => [id, id] as const);
const ZONES = Intl.supportedValuesOf('timeZone');
const OWN_FIELDS = 'market title timeZone calendar holidays settlementDays settlementChanges phases';

export function MarketFields({ isNew }: { isNew: boolean }): ReactNode {
  const { rulebook, set } = useEditing();
  const { settlementChanges = [] } = rulebook;
  return (
    <Section title="Hours and settlement" open={isNew} over={OWN_FIELDS.split(' ').map((key) => [key])}>
      <Row>
        <Entry at={['market']} as={CODE} label="Market code" maxLength={20} disabled={!isNew} />
        <Entry at={['title']} label="Market name" width={272} />
        <Entry at={['timeZone']} label="Time zone" width={272} list="time-zones" />
        <datalist id="time-zones">
          {ZONES.map((zone) => (
            <option key={zone} value={zone} />
          ))}
        </datalist>
      </Row>
      <Row>
        {PHASES.map((phase) => (
          <Entry
            key={phase}
            at={['phases', phase]}
            as={CLOCK}
            label={`${PHASE_NAMES[phase]} from`}
            placeholder="HH:MM"
          />
        ))}
      </Row>
      <FaultAt at={['phases']} />
      <small className="muted">
        Quotes are taken from the pre-market, orders from the offer phase, and quotes match from the open. Two
        phases may start together.
      </small>
      <Row>
        <Entry at={['settlementDays']} as={WHOLE} label="Days to settle" />
        <Choice at={['calendar']} label="Calendar" options={CALENDARS} />
        <Entry
          at={['holidays']}
          as={LIST}
          label="Further closed dates"
          width={412}
          placeholder="YYYY-MM-DD, …"
        />
      </Row>
      {settlementChanges.map((_, index) => (
        <Row key={index}>
          <Entry at={['settlementChanges', index, 'from']} type="date" label="For trades from" />
          <Entry at={['settlementChanges', index, 'settlementDays']} as={WHOLE} label="Days from then" />
          <Button kind="link" onClick={() => set(['settlementChanges', index], undefined)}>
            Remove the change
          </Button>
        </Row>
      ))}
      <FaultAt at={['settlementChanges']} />
      <div>
        <Button kind="link" onClick={() => set(['settlementChanges'], [...settlementChanges, {}])}>
          Add a later change of the days to settle
        </Button>
      </div>
    </Section>
  );
}

export function BreakerFields(): ReactNode {
  const { rulebook, set } = useEditing();
  const rows = rulebook.breakers?.rows;
  const at = (...path: PropertyKey[]): PropertyKey[] => ['breakers', ...path];
  return (
    <Section title="Circuit breakers" over={[at()]}>
      <Flag
        at={at()}
        on={{ rows: [{}] }}
        label="The market has breakers. Without them no trade is warned of"
      />
      {rows && (
        <>
          <Row>
            <Entry at={at('minDaysToMaturity')} as={WHOLE} width={225} label="Least days to maturity" />
            <Entry
              at={at('tradeObservationSeconds')}
              as={WHOLE}
              width={225}
              label="A trade is a reference for, seconds"
            />
            <Entry
              at={at('compositeObservationSeconds')}
              as={WHOLE}
              width={225}
              label="A composite price for, seconds"
            />
          </Row>
          {rows.map((_, index) => (
            <Row key={index}>
              <Entry at={at('rows', index, 'years')} as={DECIMAL} label="Years to maturity" />
              <Entry at={at('rows', index, 'staticPct')} as={DECIMAL} label="Static, % of price" />
              <Entry at={at('rows', index, 'dynamicPct')} as={DECIMAL} label="Dynamic, % of price" />
              <Entry at={at('rows', index, 'basisPoints')} as={DECIMAL} label="Yield, bp" />
              {rows.length > 1 && (
                <Button kind="link" onClick={() => set(at('rows', index), undefined)}>
                  Remove the row
                </Button>
              )}
            </Row>
          ))}
          <FaultAt at={at('rows')} />
          <div>
            <Button kind="link" onClick={() => set(at('rows', rows.length), {})}>
              Add a row
            </Button>
          </div>
        </>
      )}
    </Section>
  );
}
