import {
  useEffect,
  useEffectEvent,
  useRef,
  useState,
  type FocusEvent,
  type KeyboardEvent,
  type ReactNode,
} from 'react';
import { flushSync } from 'react-dom';
import {
  previewQuote,
  ticketTopic,
  type InstrumentView,
  type QuoteDraft,
  type TicketView,
} from '../../../../shared/desk/api';
import { statusTopic } from '../../../../shared/desk/api';
import type { QuotedIn } from '../../../../shared/market/quote';
import { usePermissions } from '../permissions';
import {
  useInstrument,
  useQuery,
  useTopicState,
  useTopicValue,
  wantedDraft,
  type InstrumentProps,
} from '../../../shell';
import { Button, Checkbox, Form, Loaded, Select, Spacer, useStore } from '../../../ui';
import { focusSheet } from '../cursor';
import { adviseTicket } from './advice';
import { draftOf, unusedQuoteId } from './drafts';
import { QuoteFields } from './QuoteFields';
import { Obstacle, Refusal, useCannotSend } from './sending';
import { Standing } from './Standing';
import { useDraft } from './use-draft';
import { QuoteVerdict } from './QuoteVerdict';
import './ticket.css';
import { useSendQuote } from './use-send-quote';

const PREVIEW_EVERY_MS = 1000;

interface Props {
  instrument: InstrumentView;
  quotedIn: QuotedIn;
  view: TicketView;
}

function useWantedDraft(isin: string, take: (fields: Partial<QuoteDraft>) => void): void {
  const wanted = useStore(wantedDraft);
  const onWanted = useEffectEvent(take);
  useEffect(() => {
    if (wanted?.isin !== isin) return;
    wantedDraft.set(null);
    queueMicrotask(() => onWanted(wanted));
  }, [wanted, isin]);
}

function QuoteForm({ instrument, quotedIn, view: { quotes, rejection } }: Props): ReactNode {
  const { isin } = instrument;
  const mayFlag = usePermissions(isin).marketMaking;
  const carriesFlag = useTopicValue(statusTopic, ({ unsupported }) => !unsupported.unflagged);
  const form = useRef<HTMLFormElement>(null);
  const [chosenId, setChosenId] = useState<string | null>(null);
  const standingOf = (id: string | null): QuoteDraft => {
    const quote = id === null ? quotes[0] : quotes.find(({ quoteId }) => quoteId === id);
    return { ...draftOf(instrument, quote, mayFlag), ...(id && { quoteId: id }) };
  };
  const { draft, edited, ...held } = useDraft(standingOf(chosenId));
  const quote = quotes.find(({ quoteId }) => quoteId === draft.quoteId);
  const preview = useQuery(previewQuote, draft, { refreshMs: PREVIEW_EVERY_MS });
  const send = useSendQuote();
  const cannotSend = useCannotSend('quotes');

  function change(fields: Partial<QuoteDraft>): void {
    send.clear();
    held.change(fields);
  }

  function discard(): void {
    send.clear();
    held.discard();
  }

  useWantedDraft(isin, (fields) => {
    // Rendered first, so that the focus selects the new text.
    if (Object.keys(fields).length > 1) flushSync(() => change(fields));
    form.current?.querySelector<HTMLInputElement>('[name=bid]')?.focus();
  });

  async function submit(override?: string): Promise<void> {
    if (!(await send.run(draft, override)).ok) return;
    held.sent();
    if (!form.current?.querySelector('.ticket-fields:focus-within')) held.release();
  }

  function onBlur({ currentTarget, relatedTarget }: FocusEvent): void {
    if (!currentTarget.contains(relatedTarget)) held.release();
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Escape') return;
    discard();
    focusSheet();
  }

  return (
    <Form
      ref={form}
      className="ticket"
      aria-label="Quote ticket"
      onSubmit={() => submit()}
      onKeyDown={onKeyDown}
    >
      <Standing isin={isin} quote={quote} cannotSend={cannotSend} />
      <div onFocus={held.hold} onBlur={onBlur}>
        <QuoteFields draft={draft} quotedIn={quotedIn} preview={preview.view} onChange={change} />
      </div>
      <div className="ticket-line">
        <Button type="submit" kind="primary" busy={send.busy} unavailable={cannotSend}>
          Send quote
        </Button>
        <Button
          title="The widest, smallest quote that still makes the day"
          onClick={() => adviseTicket(isin)}
        >
          Use advice
        </Button>
        {edited && (
          <Button kind="quiet" small onClick={discard}>
            Undo
          </Button>
        )}
        <Spacer />
        {mayFlag && carriesFlag && (
          <Checkbox
            label="Flagged"
            title="Flagged as market making; only such a quote counts"
            value={draft.marketMaking}
            onChange={(marketMaking) => change({ marketMaking })}
          />
        )}
        <Select
          label="Which quote"
          hideLabel
          width={Math.min(150, 44 + 9 * Math.max(2, draft.quoteId.length))}
          value={draft.quoteId}
          options={quoteChoices(quotes, draft.quoteId)}
          onChange={(id) => {
            discard();
            setChosenId(id);
          }}
        />
      </div>
      <div className="ticket-notes" tabIndex={0} role="group" aria-label="Before sending">
        <Obstacle isin={isin} cannotSend={cannotSend} fault={preview.view?.fault} />
        <Refusal error={send.error} rejection={edited ? null : rejection} onOverride={submit} />
        {!send.error && <QuoteVerdict draft={draft} preview={preview} />}
      </div>
    </Form>
  );
}

function quoteChoices(quotes: TicketView['quotes'], currentId: string): { value: string; label: string }[] {
  const known = quotes.map(({ quoteId }) => ({ value: quoteId, label: quoteId }));
  const isKnown = known.some(({ value }) => value === currentId);
  return [...known, { value: isKnown ? unusedQuoteId(quotes) : currentId, label: 'New' }];
}

export function QuoteTicket({ isin }: InstrumentProps): ReactNode {
  const instrument = useInstrument(isin);
  return (
    <Loaded state={useTopicState(ticketTopic, isin)}>
      {(view) =>
        instrument?.terms && (
          <QuoteForm key={isin} instrument={instrument} quotedIn={instrument.terms.quotedIn} view={view} />
        )
      }
    </Loaded>
  );
}
