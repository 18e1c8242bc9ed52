import { useEffect, useRef, type FocusEvent, type KeyboardEvent, type ReactNode } from 'react';
import { isLimitRefusal } from '../../../../shared/trading/risk/api';
import { previewQuote, type QuoteDraft } from '../../../../shared/desk/api';
import type { SpreadUnit } from '../../../../shared/rulebook/schema';
import { useQuery } from '../../../shell';
import { Badge, formatSpread, Keys } from '../../../ui';
import { CountingBadge } from '../looks';
import { FIELD_TITLES, QUOTE_FIELDS } from '../ticket/drafts';
import { putRefusedInTicket } from '../ticket/refused';
import { cursorField, editing, focusSheet } from '../cursor';
import { useSendQuote } from '../ticket/use-send-quote';
import { SHEET_ACTIONS } from './actions';

interface Props {
  draft: QuoteDraft;
  typed: boolean;
  unit: SpreadUnit;
}

function Foresight({ draft, unit, error }: Omit<Props, 'typed'> & { error: string | null }): ReactNode {
  const { view } = useQuery(previewQuote, draft);
  const fault = error ?? view?.fault;
  if (fault)
    return (
      <Badge tone="bad" title={fault}>
        {fault}
      </Badge>
    );
  if (!view?.counting) return null;
  const [warning] = view.warnings;
  if (warning)
    return (
      <Badge tone="warn" title={warning}>
        {warning}
      </Badge>
    );
  return (
    <>
      {view.spread !== null && (
        <span>
          {formatSpread(view.spread, unit)} {unit}
        </span>
      )}
      <CountingBadge counting={view.counting.overall} />
      <span className="muted">
        <Keys of="enter" /> sends, <Keys of="esc" /> cancels
      </span>
    </>
  );
}

/** The four cells of a row as fields. Nothing but the trader's keys changes them. */
export function RowEditor({ draft, typed, unit }: Props): ReactNode {
  const first = useRef<HTMLInputElement>(null);
  const send = useSendQuote();
  const startedByTyping = useRef(typed);

  useEffect(() => {
    const input = first.current;
    input?.focus();
    if (startedByTyping.current) input?.setSelectionRange(input.value.length, input.value.length);
  }, []);

  // The key that opened the editor was an edit.
  const { clear } = send;
  useEffect(clear, [clear]);

  async function submit(): Promise<void> {
    const outcome = await send.run(draft);
    if (editing.get()?.draft !== draft) return;
    if (outcome.ok) focusSheet();
    else if (isLimitRefusal(outcome.error)) putRefusedInTicket(draft, outcome.error);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Escape') focusSheet();
    if (event.key === 'Enter' && !send.busy) void submit();
    // A stop must not end up as text. P also marks a price, so it pulls only once the quote is sent.
    const key = event.ctrlKey || event.metaKey || event.altKey ? '' : event.key.toLowerCase();
    if (key !== 's' && !(key === 'p' && send.busy)) return;
    event.preventDefault();
    event.stopPropagation();
    focusSheet();
    SHEET_ACTIONS.find((action) => action.key === key)?.run(1);
  }

  function onBlur({ relatedTarget }: FocusEvent): void {
    // A look at another window keeps what was typed.
    if (document.hasFocus() && !relatedTarget?.classList.contains('sheet-input')) editing.set(null);
  }

  return (
    <>
      {QUOTE_FIELDS.map((field) => (
        <div key={field} role="gridcell" className="sheet-edited">
          <input
            ref={field === cursorField.get() ? first : undefined}
            className="sheet-input"
            aria-label={FIELD_TITLES[field]}
            maxLength={20}
            autoComplete="off"
            value={draft[field]}
            onChange={({ target }) => {
              send.clear();
              editing.set({ draft: { ...draft, [field]: target.value }, typed });
            }}
            onFocus={({ target }) => target.select()}
            onKeyDown={onKeyDown}
            onBlur={onBlur}
          />
        </div>
      ))}
      <div role="gridcell" className="sheet-foresight">
        <Foresight draft={draft} unit={unit} error={send.error} />
      </div>
    </>
  );
}
