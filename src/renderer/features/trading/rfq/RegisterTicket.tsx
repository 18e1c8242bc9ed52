import { useState, type ReactNode } from 'react';
import type { Deal } from '../../../../shared/protocol/rfq';
import { REQUEST_NAMES } from '../../../../shared/trading/rfq/words';
import { Button, Form, Row, Segmented, Select, Spacer, TextField } from '../../../ui';
import { useSender } from './sending';
import { InstrumentSelect, MarketLine, type TicketProps } from './ticket-parts';
import { SIDES } from '../../desk/looks';

const BASES = (['fromScratch', 'fromBest'] as const).map((value) => ({ value, label: REQUEST_NAMES[value] }));
const EXPLANATIONS = {
  fromScratch: 'For a trade agreed elsewhere. Both sides must confirm it within 15 minutes of the agreement.',
  fromBest:
    'The owner of the best quote has 15 minutes to accept, reject or counter. Our terms are firm meanwhile.',
};

interface Terms extends Deal {
  basis: keyof typeof EXPLANATIONS;
  counterparty: string;
  agreedAt: string;
}

export function RegisterTicket({ choices, first }: TicketProps): ReactNode {
  const [terms, setTerms] = useState<Terms>({
    basis: 'fromScratch',
    isin: first.isin,
    side: 'buy',
    size: first.minSize,
    price: '',
    counterparty: '',
    agreedAt: '',
  });
  // The price is cleared, so that a second Enter cannot register twice.
  const sender = useSender(() => setTerms((sent) => ({ ...sent, price: '', agreedAt: '' })));
  const { basis, counterparty, agreedAt, ...deal } = terms;
  const { quotedIn, minSize, maxSize } = choices.instruments.find(({ isin }) => isin === deal.isin) ?? first;
  const scratch = basis === 'fromScratch';
  const others = choices.participants.map(({ participant, name }) => ({ value: participant, label: name }));

  function change(fields: Partial<Terms>): void {
    sender.clear();
    setTerms({ ...terms, ...fields });
  }

  function submit(): unknown {
    return sender.send(
      scratch
        ? { kind: 'registerFromScratch', ...deal, counterparty, agreedAt }
        : { kind: 'registerFromBest', ...deal },
    );
  }

  return (
    <Form aria-label="Trade registration" onSubmit={submit}>
      <Row>
        <Segmented label="Basis" options={BASES} value={basis} onChange={(next) => change({ basis: next })} />
        <Spacer />
        <Segmented label="Side" options={SIDES} value={deal.side} onChange={(side) => change({ side })} />
      </Row>
      <div className="request-deal-fields">
        <InstrumentSelect
          choices={choices}
          value={deal.isin}
          onChange={(isin) => change({ isin, price: '' })}
        />
        <TextField
          numeric
          label={`Size, ${minSize} to ${maxSize}`}
          maxLength={20}
          value={deal.size}
          onChange={(size) => change({ size })}
        />
        <TextField
          numeric
          label={quotedIn === 'price' ? 'Price' : 'Yield'}
          maxLength={20}
          value={deal.price}
          onChange={(price) => change({ price })}
        />
      </div>
      <MarketLine isin={deal.isin} />
      {scratch && (
        <div className="request-deal-fields">
          <Select
            label="Counterparty"
            options={[{ value: '', label: 'Choose…', disabled: true }, ...others]}
            value={counterparty}
            onChange={(next) => change({ counterparty: next })}
          />
          <TextField
            label="Agreed at"
            placeholder="Now"
            maxLength={8}
            value={agreedAt}
            onChange={(next) => change({ agreedAt: next })}
          />
        </div>
      )}
      {sender.refusal}
      <Button
        {...sender.button}
        type="submit"
        kind="primary"
        disabled={!deal.price || (scratch && !counterparty)}
      >
        Send for registration
      </Button>
      <small className="muted">{EXPLANATIONS[basis]}</small>
    </Form>
  );
}
