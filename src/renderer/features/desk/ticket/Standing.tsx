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
  const toggle = state === 'suspended' ? 'resumeQuote' : 'suspendQuote';
  return (
    <div className="ticket-line">
      <Badge {...look} filled>
        {word}
      </Badge>
      <span
        className="truncate ticket-standing"
        title={`${quoteId}, by ${algorithm ?? trader}, since ${formatClock(sinceUs)}`}
      >
        <span className="muted">{bid?.size}</span> {bid?.price ?? NONE} / {ask?.price ?? NONE}{' '}
        <span className="muted">{ask?.size}</span>
      </span>
      <Spacer />
      {state !== 'removed' && (
        <>
          <Button
            small
            unavailable={cannotSend}
            onClick={() => act(changeQuote, { isin, quoteId, kind: toggle })}
          >
            {state === 'suspended' ? 'Resume' : 'Suspend'}
          </Button>
          <Button
            small
            unavailable={cannotSend}
            onClick={() => act(changeQuote, { isin, quoteId, kind: 'withdrawQuote' })}
          >
            Withdraw
          </Button>
        </>
      )}
    </div>
  );
}
