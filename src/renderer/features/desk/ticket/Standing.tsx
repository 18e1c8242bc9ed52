import type { ReactNode } from 'react';
import { changeQuote, type QuoteView } from '../../../../shared/desk/api';
import { act, type InstrumentProps } from '../../../shell';
import { Badge, Button, formatClock, NONE, Spacer } from '../../../ui';
import { QUOTE_LOOKS } from '../looks';

interface Props extends InstrumentProps {
  quote: QuoteView | undefined;
  cannotSend: string | null;
}

/** The quote as the venue has it, with what can be done to it as it is. */
export function Standing({ isin, quote, cannotSend }: Props): ReactNode {
  if (!quote)
    return (
      <div className="ticket-line">
        <Badge tone="muted">No quote</Badge>
      </div>
    );
  const { quoteId, state, bid, ask, trader, algorithm, sinceUs } = quote;
  const { word, ...look } = QUOTE_LOOKS[state];
  const button = (kind: 'resumeQuote' | 'suspendQuote' | 'withdrawQuote', title: string): ReactNode => (
    <Button
      small
      disabled={kind === 'suspendQuote' && state === 'suspended'}
      unavailable={cannotSend}
      onClick={() => act(changeQuote, { isin, quoteId, kind })}
    >
      {title}
    </Button>
  );
  return (
    <div className="ticket-line">
      <Badge {...look} filled>
        {word}
      </Badge>
      <span
        className="truncate ticket-standing"
        // Three buttons leave no room for the prices, which the fields below show.
        hidden={state === 'suspended'}
        title={`${quoteId}, by ${algorithm ?? trader}, since ${formatClock(sinceUs)}`}
      >
        <span className="muted">{bid?.size}</span> {bid?.price ?? NONE} / {ask?.price ?? NONE}{' '}
        <span className="muted">{ask?.size}</span>
      </span>
      <Spacer />
      {/* Resume never takes the place of Suspend, where a second press would undo the first. */}
      {state === 'suspended' && button('resumeQuote', 'Resume')}
      {state !== 'removed' && button('suspendQuote', 'Suspend')}
      {state !== 'removed' && button('withdrawQuote', 'Withdraw')}
    </div>
  );
}
