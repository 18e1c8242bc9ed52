import { useState } from 'react';
import type { QuoteDraft } from '../../../../shared/desk/api';

interface HeldDraft {
  draft: QuoteDraft;
  /** It differs from the quote because of something typed and not yet sent. */
  edited: boolean;
  change(fields: Partial<QuoteDraft>): void;
  /** The focus has entered the fields, or left them. */
  hold(): void;
  release(): void;
  sent(): void;
  discard(): void;
}

/** Follows the standing quote, except while the trader is in the fields or has unsent changes. */
export function useDraft(standing: QuoteDraft): HeldDraft {
  const [held, setHeld] = useState<{ draft: QuoteDraft; edited: boolean } | null>(null);
  const draft = held?.draft ?? standing;
  return {
    draft,
    edited: held?.edited ?? false,
    change: (fields) =>
      setHeld((now) => ({ draft: { ...(now?.draft ?? standing), ...fields }, edited: true })),
    hold: () => setHeld((now) => now ?? { draft: standing, edited: false }),
    release: () => setHeld((now) => (now?.edited ? now : null)),
    sent: () => setHeld((now) => (now?.draft === draft ? { draft, edited: false } : now)),
    discard: () => setHeld(null),
  };
}
