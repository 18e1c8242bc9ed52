// Quotes as they are sent, accepted and refused, and as the venue states them again later.
import { InputError } from '../../base/errors';
import { BOOK_SIDES } from '../../market/quote';
import type { EpochUs } from '../../market/time';
import {
  instrumentOf,
  layered,
  sendingTimeOf,
  sessionOf,
  valuesOf,
  venueTimeOf,
  type Reading,
} from './fields';
import type { Finding } from './findings';
import type { LiveQuote, LiveQuotes, TrackedQuote } from './live-quotes';
import type { FixMessage } from './message';
import { asksNoAcceptance } from './quote-cancels';
import {
  haveSameSides,
  isIndicative,
  isPrivate,
  massEntries,
  massHead,
  NO_SIDES,
  statesSizes,
  termsOf,
  validUntilOf,
  type QuoteTerms,
} from './quote-entries';
import { withSize } from './quote-fills';
import type { QuoteOwners } from './quote-owners';
import type { QuoteAnswer, Statement } from './quote-status';
import type { SentQuote, SentRequests } from './sent-requests';

/** QuoteID, QuoteMsgID, QuoteEntryID, BidID, OfferID and SecondaryQuoteID. */
const NAME_TAGS = [117, 1166, 299, 390, 1867, 1751];
/** Doubts of whether a quote is still there, which the venue ends by saying that it is. */
const DOUBTS_OF_LIFE = new Set<Finding | undefined>([
  'disconnected',
  'vagueCancel',
  'unknownStatus',
  'unnamedRefusal',
]);

export class QuoteAcceptances {
  private readonly quietly: Reading;

  constructor(
    private readonly live: LiveQuotes,
    private readonly requests: SentRequests,
    private readonly owners: QuoteOwners,
    private readonly reading: Reading,
  ) {
    this.quietly = { ...reading, found: () => {} };
  }

  sent(message: FixMessage): void {
    const head = massHead(message);
    const entries = message.type === 'i' ? massEntries(message).map((it) => layered(it, head)) : [message];
    const system = this.owners.sender(message);
    const quotes = entries.map((fields): SentQuote => {
      const quote = {
        fields,
        isin: instrumentOf(fields, this.reading.tags),
        names: valuesOf(fields, NAME_TAGS),
        system,
      };
      return asksNoAcceptance(message) && !isPrivate(fields) ? this.presume(quote) : quote;
    });
    this.requests.addQuotes(message, valuesOf(head, [1166, 117]), quotes);
  }

  /** What the venue says of the quote wins over what was sent. */
  accepted(
    sent: SentQuote,
    { fields: answer, isin: statedIsin }: Statement,
    atUs: EpochUs,
    doubt?: Finding,
  ): void {
    if (isPrivate(sent.fields)) return this.reading.found('private', sent.isin);
    const { presumed, filled } = sent;
    const isin = sent.isin ?? statedIsin;
    const state = this.stateOf(
      { ...sent, isin },
      layered(answer, sent.fields),
      atUs,
      presumed ? this.quietly : this.reading,
    );
    const asked = statesSizes(answer) && statesSizes(sent.fields) ? this.asked(sent, state) : state;
    if (!filled && !haveSameSides(asked, state) && !isIndicative(answer)) this.reading.found('amended', isin);
    state.names = [...new Set([...sent.names, ...valuesOf(answer, NAME_TAGS)])];
    state.doubt ??= doubt;
    if (presumed) {
      const { quote, replaced } = presumed;
      // Once anything else has happened to it, it can only count from sending.
      if (!this.live.isCurrent(quote) || quote.state.atUs > quote.enteredUs) return;
      this.live.undo(quote, replaced);
    }
    const whole = { bid: state.bid, ask: state.ask };
    for (const name of BOOK_SIDES) {
      const left = (asked[name]?.size ?? 0) - (filled?.[name] ?? 0);
      if (filled?.[name]) Object.assign(state, withSize(state, name, Math.min(left, state[name]?.size ?? 0)));
    }
    this.live.enter(sessionOf(answer), state, whole);
  }

  refused({ presumed }: SentQuote): void {
    if (presumed) this.live.undo(presumed.quote, presumed.replaced);
  }

  /** The quote that a report spells out, with no Quote before it. Many drop copies carry nothing else. */
  spelledOut({ fields, isin }: Statement, atUs: EpochUs): TrackedQuote {
    const sent = { fields, isin, names: valuesOf(fields, NAME_TAGS), system: this.owners.addressee(fields) };
    return this.stateOf(sent, fields, atUs, this.reading);
  }

  /** A report that a quote stands, which answers nothing that is waiting. */
  restated(answer: QuoteAnswer, statement: Statement, quote: LiveQuote, atUs: EpochUs): void {
    const { fields, status } = statement;
    const { state, sent } = quote;
    const { isin } = state;
    if (!statesSizes(fields)) return this.confirmed(statement, quote, atUs);
    const stated = termsOf(fields, { isin, atUs, known: state }, this.quietly);
    // A repeated acceptance echoes the sizes that were sent, whatever has been filled since.
    if (haveSameSides(stated, state) || (status === 'accepted' && sent && haveSameSides(stated, sent))) {
      const settles = haveSameSides(stated, state) && status === 'active' && !stated.doubt;
      return this.confirmed(statement, quote, atUs, settles && state.doubt !== 'restricted');
    }
    if (answer.listed && !state.doubt) {
      this.reading.found('listDiffers', isin);
      this.live.doubt(quote, state.atUs, 'listDiffers');
    }
    const terms = termsOf(fields, { isin, atUs, known: state }, this.reading);
    const { validUntilUs = state.validUntilUs, doubt } = terms;
    this.live.change(quote, { ...terms, validUntilUs, doubt }, atUs, 'restated');
    if (status === 'traded' || answer.listed) quote.statedUs = atUs;
  }

  /** A quote is live on the instrument, and nothing says at what. */
  unknown({ fields, isin }: Statement, atUs: EpochUs): void {
    const session = sessionOf(fields);
    this.reading.found('unknownQuote', isin);
    if (!isin)
      return this.live.at(session, atUs, []).forEach((it) => this.live.doubt(it, atUs, 'unknownQuote'));
    const author = this.owners.author(fields, this.owners.addressee(fields));
    const names = valuesOf(fields, NAME_TAGS);
    this.live.enter(session, { ...author, ...NO_SIDES, isin, names, atUs, doubt: 'unknownQuote' }, null);
  }

  private confirmed({ fields, status }: Statement, quote: LiveQuote, atUs: EpochUs, settles = false): void {
    const { state } = quote;
    if (isIndicative(fields)) {
      this.reading.found('indicative', state.isin);
      return this.live.withdraw(quote, atUs, 'removed');
    }
    if (status === 'traded' && !statesSizes(fields) && haveSameSides(state, quote.sent ?? state)) {
      this.reading.found('tradedUnknown', state.isin);
      return this.live.doubt(quote, atUs, 'tradedUnknown');
    }
    const validUntilUs = validUntilOf(fields, quote.enteredUs) ?? state.validUntilUs;
    const doubt =
      settles || (status === 'active' && DOUBTS_OF_LIFE.has(state.doubt)) ? undefined : state.doubt;
    if (validUntilUs !== state.validUntilUs || doubt !== state.doubt)
      this.live.change(quote, { validUntilUs, doubt }, atUs, 'restated');
  }

  private presume(sent: SentQuote): SentQuote {
    const { fields, isin } = sent;
    const atUs = sendingTimeOf(fields) ?? venueTimeOf(fields);
    const finding = fields.get(301) === '0' ? 'neverAnswered' : 'fromSending';
    let state: TrackedQuote;
    try {
      state = this.stateOf(sent, fields, atUs, this.reading);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // It waits like any other: the venue is likely to refuse it, and its acceptance would raise the fault.
      return sent;
    }
    if (state.bid || state.ask) {
      this.reading.found(finding, isin);
      if (finding === 'neverAnswered') state.doubt ??= finding;
    }
    const quote = this.live.enter(sessionOf(fields), state, { bid: state.bid, ask: state.ask });
    return { ...sent, presumed: { quote, replaced: quote.replaced } };
  }

  /** The terms as they were sent. Where those alone cannot be read, the venue's stand in. */
  private asked({ fields }: SentQuote, stated: TrackedQuote): QuoteTerms {
    try {
      return termsOf(fields, stated, this.quietly);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return stated;
    }
  }

  private stateOf(
    { fields, isin, names, system }: SentQuote,
    terms: FixMessage,
    atUs: EpochUs,
    reading: Reading,
  ): TrackedQuote {
    const author = this.owners.author(fields, system);
    try {
      if (!isin) throw new InputError('tag 48, the ISIN, is missing');
      if (terms.get(537) === undefined) reading.found('noQuoteType', isin);
      return { ...author, ...termsOf(terms, { isin, atUs }, reading), isin, names, atUs };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // An instrument that is on no list is only counted or passed over.
      if (isin && !reading.quotedIn(isin)) return { ...author, ...NO_SIDES, isin, names, atUs };
      throw new InputError(`quote ${names[0]}, accepted here, cannot be read: ${error.message}`);
    }
  }
}
