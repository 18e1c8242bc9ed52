import { useState, type ReactNode } from 'react';
import { dealerPricesTopic, type DealerPricesView } from '../../../../shared/trading/rfq/api';
import type { TradeSide } from '../../../../shared/protocol/fields';
import { useTopic } from '../../../shell';
import { Countdown } from '../post-trade/cells';
import { Button, Row, Spacer, Stack, TextField } from '../../../ui';
import { ignoreSecondClick } from './Card';
import { BestMark } from './OwnCard';
import { useSender } from './sending';
import { InstrumentSelect, MarketLine, type TicketProps } from './ticket-parts';

export function ClickTicket({ choices, first }: TicketProps): ReactNode {
  const [{ isin, size }, setTerms] = useState({ isin: first.isin, size: first.minSize });
  const prices = useTopic(dealerPricesTopic, isin);
  const sender = useSender();

  function change(fields: { isin?: string; size?: string }): void {
    sender.clear();
    setTerms({ isin, size, ...fields });
  }

  function priceCell({ dealer, name, ...row }: DealerPricesView['rows'][number], side: TradeSide): ReactNode {
    const { price, best, size: shownSize } = row[side];
    return (
      <td className="num">
        <Button
          small
          {...sender.button}
          disabled={Number(shownSize) === 0}
          aria-label={`${side} at ${price} with ${name}`}
          onClickCapture={ignoreSecondClick}
          onClick={() => void sender.send({ kind: 'clickToTrade', dealer, isin, side, size, price })}
        >
          <BestMark best={best} /> {price}
        </Button>
        <span className="request-shown-size muted">{shownSize}</span>
      </td>
    );
  }

  return (
    <Stack>
      <div className="request-deal-fields">
        <InstrumentSelect choices={choices} value={isin} onChange={(next) => change({ isin: next })} />
        <TextField
          numeric
          label="Size"
          maxLength={20}
          value={size}
          onChange={(next) => change({ size: next })}
        />
      </div>
      <MarketLine isin={isin} />
      <Row>
        <Button
          {...sender.button}
          kind={prices ? 'plain' : 'primary'}
          onClick={() => void sender.send({ kind: 'watchDealerPrices', isin })}
        >
          {prices ? 'Keep showing' : "Show dealers' prices"}
        </Button>
        <Spacer />
        {prices && <Countdown untilUs={prices.untilUs} passed="Ended" />}
      </Row>
      {prices && (
        <table className="table request-answers" aria-label="Dealers' prices">
          <thead>
            <tr>
              <th scope="col">Dealer</th>
              <th scope="col" className="num">
                We sell at, up to
              </th>
              <th scope="col" className="num">
                We buy at, up to
              </th>
            </tr>
          </thead>
          <tbody>
            {prices.rows.map((row) => (
              <tr key={row.dealer}>
                <th scope="row">{row.name}</th>
                {priceCell(row, 'sell')}
                {priceCell(row, 'buy')}
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {prices?.rows.length === 0 && <span className="muted">No dealer displays a price now.</span>}
      {sender.refusal}
      <small className="muted">One click trades the size above, at that price or not at all.</small>
    </Stack>
  );
}
