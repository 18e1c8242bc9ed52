import type { ReactNode } from 'react';
import type { QuoteDraft, QuotePreview } from '../../../../shared/desk/api';
import { BOOK_SIDES, type BookSide, type QuotedIn } from '../../../../shared/market/quote';
import { TextField } from '../../../ui';
import { OTHER_UNIT, UNIT_TITLES } from '../looks';
import { FIELD_TITLES } from './drafts';
import { PriceField } from './PriceField';

interface Props {
  draft: QuoteDraft;
  quotedIn: QuotedIn;
  preview: QuotePreview | undefined;
  onChange(fields: Partial<QuoteDraft>): void;
}

export function QuoteFields({ draft, quotedIn, preview, onChange }: Props): ReactNode {
  const other = OTHER_UNIT[quotedIn];
  const size = (field: 'bidSize' | 'askSize'): ReactNode => (
    <TextField
      numeric
      maxLength={20}
      label={FIELD_TITLES[field]}
      value={draft[field]}
      onChange={(text) => onChange({ [field]: text })}
      onFocus={(event) => event.target.select()}
    />
  );
  const price = (side: BookSide, unit: QuotedIn): ReactNode => (
    <PriceField
      key={side}
      name={unit === quotedIn ? side : undefined}
      label={`${FIELD_TITLES[side]} ${unit}`}
      hideLabel={unit === other}
      className={unit === other ? 'ticket-converted' : `ticket-price ${side}`}
      unit={unit}
      quotedIn={quotedIn}
      read={preview?.prices[side]}
      value={draft[side]}
      onChange={(text) => onChange({ [side]: text })}
    />
  );
  return (
    <div className="ticket-fields">
      {size('bidSize')}
      {BOOK_SIDES.map((side) => price(side, quotedIn))}
      {size('askSize')}
      <small className="muted num">or {UNIT_TITLES[other].toLowerCase()}</small>
      {BOOK_SIDES.map((side) => price(side, other))}
    </div>
  );
}
