import { enterQuote, type QuoteDraft } from '../../../../shared/desk/api';
import { Intention, useAction, type Action, type Outcome } from '../../../shell';

/** Enter on a row sends, then goes to the ticket, and there sends again. All of that is one intention. */
const intention = new Intention();

interface QuoteSender extends Omit<Action<never, undefined>, 'run'> {
  run(draft: QuoteDraft, override?: string): Promise<Outcome<undefined>>;
}

/** A draft follows the standing quote through a fill, so only an edit makes the next press a new one. */
export function useSendQuote(): QuoteSender {
  const send = useAction(enterQuote, { inline: true, intention });
  return {
    ...send,
    run: (draft, override) => send.run({ ...draft, override }, `${draft.isin} ${draft.quoteId}`),
  };
}
