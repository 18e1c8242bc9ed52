import type { ReactNode } from 'react';
import { requestMarketTopic, type RequestChoices } from '../../../../shared/trading/rfq/api';
import { useSelection, useTopic } from '../../../shell';
import { formatSigned, Select } from '../../../ui';
import { marketWords } from './Card';

export type Instrument = RequestChoices['instruments'][number];

export interface TicketProps {
  choices: RequestChoices;
  /** Where a ticket starts. */
  first: Instrument;
}

/** The one that is selected on the desk, if the firm's role allows it. */
export function useFirstInstrument(instruments: Instrument[]): Instrument | undefined {
  const { isin } = useSelection();
  return instruments.find((it) => it.isin === isin) ?? instruments[0];
}

interface SelectProps {
  choices: RequestChoices;
  label?: string;
  hideLabel?: boolean;
  value: string;
  onChange(isin: string): void;
}

export function InstrumentSelect({ choices, label = 'Instrument', ...rest }: SelectProps): ReactNode {
  const options = choices.instruments.map(({ isin, description }) => ({ value: isin, label: description }));
  return <Select label={label} options={options} {...rest} />;
}

export function MarketLine({ isin }: { isin: string }): ReactNode {
  const market = useTopic(requestMarketTopic, isin);
  return (
    <small className="muted">
      {market
        ? `Others' bid / ask ${marketWords(market)} · position ${formatSigned(market.position, 1)}`
        : '…'}
    </small>
  );
}
