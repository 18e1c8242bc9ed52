import { useState, type ReactNode } from 'react';
import { ticketTopic, type InstrumentView } from '../../../../shared/desk/api';
import {
  enterHiddenQuote,
  previewHiddenQuote,
  type HiddenDraft,
} from '../../../../shared/trading/orders/api';
import { Obstacle, Refusal, useCannotSend } from '../../desk/ticket/sending';
import { QuoteVerdict } from '../../desk/ticket/QuoteVerdict';
import { useAction, useInstrument, useQuery, useTopic, type InstrumentProps } from '../../../shell';
import { Button, Checkbox, Form, Segmented, Spacer, TextField } from '../../../ui';
import { usePermissions } from '../../desk/permissions';

type Terms = NonNullable<InstrumentView['terms']>;
type Typed = Omit<HiddenDraft, 'isin' | 'quoteId' | 'marketMaking'>;

const KINDS = [
  { value: 'hiddenSize', label: 'Hidden size' },
  { value: 'bid', label: 'Bid striker' },
  { value: 'ask', label: 'Ask striker' },
] as const;
type Kind = (typeof KINDS)[number]['value'];

/** Each kind has a quote of its own, which sending again replaces. */
const QUOTE_IDS: Record<Kind, string> = { hiddenSize: 'H1', bid: 'SB1', ask: 'SA1' };
const NOTHING_TYPED: Typed = {
  bid: '',
  bidSize: '',
  bidHidden: '',
  ask: '',
  askSize: '',
  askHidden: '',
  strikerLimit: '',
};

function fieldsOf(kind: Kind, { quotedIn }: Terms): [field: keyof Typed, label: string][] {
  if (kind === 'hiddenSize') {
    return [
      ['bidHidden', 'Bid hidden'],
      ['bidSize', 'Bid size'],
      ['bid', `Bid ${quotedIn}`],
      ['ask', `Ask ${quotedIn}`],
      ['askSize', 'Ask size'],
      ['askHidden', 'Ask hidden'],
    ];
  }
  return [
    [`${kind}Size`, 'Size'],
    [`${kind}Hidden`, 'Hidden size'],
    [kind, `Visible ${quotedIn}`],
    ['strikerLimit', 'Hidden limit'],
  ];
}

function HiddenForm({ isin, terms }: InstrumentProps & { terms: Terms }): ReactNode {
  const size = terms.minSize ?? terms.minQuote;
  const [kind, setKind] = useState<Kind>('hiddenSize');
  const blank = { ...NOTHING_TYPED, bidSize: size, askSize: size };
  const [typed, setTyped] = useState<Typed>(blank);
  const [flagged, setFlagged] = useState(true);
  const mayFlag = usePermissions(isin).marketMaking && kind === 'hiddenSize';
  const fields = fieldsOf(kind, terms);
  const draft: HiddenDraft = {
    ...NOTHING_TYPED,
    ...Object.fromEntries(fields.map(([field]) => [field, typed[field]])),
    isin,
    quoteId: QUOTE_IDS[kind],
    marketMaking: flagged && mayFlag,
  };
  const complete = kind === 'hiddenSize' ? draft.bid || draft.ask : draft[kind] && draft.strikerLimit;
  const ticket = useTopic(ticketTopic, isin);
  const standing = ticket?.quotes.find(
    ({ quoteId, state }) => quoteId === draft.quoteId && state !== 'removed',
  );
  const preview = useQuery(previewHiddenQuote, complete ? draft : null, { refreshMs: 1000 });
  const send = useAction(enterHiddenQuote, { inline: true });
  const cannotSend = useCannotSend('services');
  const submit = (override?: string): unknown => send.run({ ...draft, override });

  // A hidden size typed for one kind must not slip into another.
  function choose(next: Kind): void {
    setKind(next);
    setTyped(blank);
  }

  return (
    <Form className="ticket" aria-label="Hidden ticket" onSubmit={() => submit()} onChange={send.clear}>
      <div className="ticket-line">
        <Segmented label="Kind of quote" options={KINDS} value={kind} onChange={choose} />
      </div>
      <div className="orders-fields">
        {fields.map(([field, label]) => (
          <TextField
            key={field}
            numeric
            label={label}
            maxLength={20}
            value={typed[field]}
            onChange={(text) => setTyped({ ...typed, [field]: text })}
          />
        ))}
      </div>
      <div className="ticket-line">
        <Button type="submit" kind="primary" busy={send.busy} disabled={!complete} unavailable={cannotSend}>
          {standing ? 'Replace' : 'Send'} {draft.quoteId}
        </Button>
        <Spacer />
        {mayFlag && (
          <Checkbox label="Flagged" title="Flagged as market making" value={flagged} onChange={setFlagged} />
        )}
      </div>
      <div className="ticket-notes" tabIndex={0} role="group" aria-label="Before sending">
        <Obstacle isin={isin} cannotSend={cannotSend} fault={preview.view?.fault} />
        <Refusal
          error={send.error}
          rejection={ticket?.rejection?.quoteId === draft.quoteId ? ticket.rejection : null}
          onOverride={submit}
        />
        {!send.error && complete && (
          <QuoteVerdict draft={{ ...draft, ...preview.view?.totalSizes }} preview={preview} />
        )}
        {!complete && (
          <p className="muted">
            {kind === 'hiddenSize'
              ? 'Hidden size trades after all visible size at its price.'
              : 'A striker shows one price, and takes any visible quote up to its hidden limit.'}
          </p>
        )}
      </div>
    </Form>
  );
}

export function HiddenTicket({ isin }: InstrumentProps): ReactNode {
  const terms = useInstrument(isin)?.terms;
  return terms && <HiddenForm key={isin} isin={isin} terms={terms} />;
}
