import type { QuoteChange } from '../market/quote';
import type { Span } from '../market/spans';

/** Collects the spans in which a log cannot tell how some quote stood, from one instrument's day in time order. */
export class UndeterminedSpans {
  readonly spans: Span[] = [];
  private readonly open = new Map<string, Span>();

  readonly take = ({
    quoteId,
    atUs,
    undetermined,
  }: Pick<QuoteChange, 'quoteId' | 'atUs' | 'undetermined'>): void => {
    const open = this.open.get(quoteId);
    if (open && !undetermined) {
      open.toUs = atUs;
      this.open.delete(quoteId);
    } else if (!open && undetermined) {
      const span = { fromUs: atUs, toUs: Number.MAX_SAFE_INTEGER };
      this.open.set(quoteId, span);
      this.spans.push(span);
    }
  };
}
