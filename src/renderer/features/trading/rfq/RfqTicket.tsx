import { useState, type ReactNode } from 'react';
import { RFQ_TYPES, type RfqLeg, type RfqType } from '../../../../shared/protocol/rfq';
import { opposite, tradesByLeg, rfqLegs } from '../../../../shared/trading/rfq/rules';
import { REQUEST_NAMES } from '../../../../shared/trading/rfq/words';
import { Button, Checkbox, Form, plural, Row, Segmented, Spacer, TextField } from '../../../ui';
import { useSender } from './sending';
import { InstrumentSelect, type TicketProps } from './ticket-parts';
import { SIDES } from '../../desk/looks';

const TYPES = RFQ_TYPES.map((value) => ({ value, label: REQUEST_NAMES[value] }));
const USUAL_DEALERS = 3;

/** In a switch or a butterfly the sides alternate, so choosing one chooses all. */
function alternating(legs: RfqLeg[], from: number): RfqLeg[] {
  const side = legs[from]?.side ?? 'buy';
  return legs.map((leg, index) => ({ ...leg, side: (index - from) % 2 === 0 ? side : opposite(side) }));
}

export function RfqTicket({ choices, first }: TicketProps): ReactNode {
  const { instruments, participants } = choices;
  const allDealers = participants.filter((it) => it.dealer);
  const [rfqType, setType] = useState<RfqType>('outright');
  const [legs, setLegs] = useState<RfqLeg[]>([{ isin: first.isin, side: 'buy', size: first.minSize }]);
  const [chosen, setChosen] = useState<string[] | null>(null);
  const dealers = chosen ?? allDealers.slice(-USUAL_DEALERS).map((it) => it.participant);
  const sender = useSender();
  const { rules } = instruments.find(({ isin }) => isin === legs[0]?.isin) ?? first;
  const { fewest, most } = rfqLegs(rules, rfqType);

  function change(next: RfqLeg[], changed = 0, type = rfqType): void {
    sender.clear();
    setType(type);
    setLegs(tradesByLeg(type) ? next : alternating(next, changed));
  }

  function grownTo(count: number): RfqLeg[] {
    const at = instruments.findIndex(({ isin }) => isin === legs.at(-1)?.isin);
    const unused = [...instruments.slice(at + 1), ...instruments.slice(0, at + 1)].filter(
      ({ isin }) => !legs.some((leg) => leg.isin === isin),
    );
    const added = unused.map(({ isin, minSize }): RfqLeg => ({ isin, side: 'buy', size: minSize }));
    return [...legs, ...added].slice(0, count);
  }

  function changeType(type: RfqType): void {
    const limits = rfqLegs(rules, type);
    change(grownTo(Math.min(Math.max(legs.length, limits.fewest), limits.most)), 0, type);
  }

  function changeLeg(at: number, fields: Partial<RfqLeg>): void {
    change(
      legs.map((leg, index) => (index === at ? { ...leg, ...fields } : leg)),
      at,
    );
  }

  function choose(dealer: string, asked: boolean): void {
    sender.clear();
    setChosen(asked ? [...dealers, dealer] : dealers.filter((it) => it !== dealer));
  }

  return (
    <Form
      aria-label="Request for quote"
      onSubmit={() => sender.send({ kind: 'sendRfq', rfqType, legs, dealers })}
    >
      <Row>
        <Segmented label="Kind of request" options={TYPES} value={rfqType} onChange={changeType} />
        <Spacer />
        <span className="muted">Lasts {rules.rfqSeconds[rfqType]} s</span>
      </Row>
      {legs.map((leg, at) => (
        <div key={at} className="request-leg-fields">
          <Segmented
            label={`Side ${at + 1}`}
            options={SIDES}
            value={leg.side}
            onChange={(side) => changeLeg(at, { side })}
          />
          <TextField
            numeric
            hideLabel
            label={`Size ${at + 1}`}
            maxLength={20}
            value={leg.size}
            onChange={(size) => changeLeg(at, { size })}
          />
          <InstrumentSelect
            hideLabel
            label={`Instrument ${at + 1}`}
            choices={choices}
            value={leg.isin}
            onChange={(isin) => changeLeg(at, { isin })}
          />
          {legs.length > fewest && (
            <Button
              small
              kind="quiet"
              aria-label={`Remove leg ${at + 1}`}
              onClick={() => change(legs.filter((it) => it !== leg))}
            >
              ×
            </Button>
          )}
        </div>
      ))}
      {legs.length < Math.min(most, instruments.length) && (
        <Row>
          <Button small onClick={() => change(grownTo(legs.length + 1))}>
            Add a leg
          </Button>
        </Row>
      )}
      <fieldset className="request-dealers">
        <legend className="muted">Dealers, up to {rules.mostDealers}</legend>
        {allDealers.map(({ participant, name }) => (
          <Checkbox
            key={participant}
            label={name}
            value={dealers.includes(participant)}
            disabled={dealers.length >= rules.mostDealers && !dealers.includes(participant)}
            onChange={(asked) => choose(participant, asked)}
          />
        ))}
      </fieldset>
      {sender.refusal}
      <Button {...sender.button} type="submit" kind="primary">
        Ask {plural(dealers.length, 'dealer')}
      </Button>
      <small className="muted">Sizes are millions. Nothing trades until you accept an answer.</small>
    </Form>
  );
}
