// Sending from a card or a ticket, and what became of it.
import { useState, type ReactNode } from 'react';
import { requestSentTopic, sendRequest, type RequestDraft } from '../../../../shared/trading/rfq/api';
import { Refusal, useCannotSend } from '../../desk/ticket/sending';
import { useAction, useTopicState } from '../../../shell';

export interface Sender {
  /** True once the terminal's own checks have let it go. */
  send(draft: RequestDraft): Promise<boolean>;
  /** For a button: it ignores presses until the venue has answered, and says why nothing can be sent. */
  button: { busy: boolean; unavailable: string | null };
  /** For a button that takes something back, which never waits its turn. */
  stopButton: { unavailable: string | null };
  /** The last attempt's refusal, with the way past a pre-trade limit. */
  refusal: ReactNode;
  /** Call when the terms change, so that an override cannot send the old ones. */
  clear(): void;
}

/** A price that moves between two presses does not make them two intentions; one that is typed calls `clear`. */
function subjectOf(draft: RequestDraft): string {
  return JSON.stringify(draft, (key, value: unknown) => (key === 'price' ? undefined : value));
}

export function useSender(onSent?: () => void): Sender {
  const action = useAction(sendRequest, { inline: true });
  const [last, setLast] = useState<{ draft: RequestDraft; requestId: string | null } | null>(null);
  const unavailable = useCannotSend('services');
  const requestId = last?.requestId ?? null;
  const { view: sent, error: unheard } = useTopicState(requestSentTopic, requestId);
  const awaited = requestId !== null && (sent === undefined ? !unheard : sent?.pending === true);

  async function send(draft: RequestDraft, override?: string): Promise<boolean> {
    const outcome = await action.run({ draft, override }, subjectOf(draft));
    setLast({ draft, requestId: outcome.ok ? outcome.result : null });
    if (outcome.ok) onSent?.();
    return outcome.ok;
  }

  return {
    send: (draft) => send(draft),
    button: { busy: action.busy || awaited, unavailable },
    stopButton: { unavailable },
    refusal: (
      <Refusal
        error={action.error ?? sent?.failure ?? null}
        rejection={null}
        onOverride={(reason) => last && send(last.draft, reason)}
      />
    ),
    clear: action.clear,
  };
}
