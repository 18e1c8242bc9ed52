// Whatever in a firm's FIX traffic does not simply count as it reads, and what is done about it.
// Each sentence follows a count of its noun, in the notes on a log, in `fix-check` and in the desk's warnings.

/** `assumed` is a convention that the manual states, so only `fix-check` lists it. */
export type Effect = 'undetermined' | 'notCounted' | 'applied' | 'assumed';

const finding = (
  effect: Effect,
  noun: string,
  what: string,
): { effect: Effect; noun: string; what: string } => ({ effect, noun, what });

export const FINDINGS = {
  restricted: finding('undetermined', 'quote', 'tradeable only under conditions (537)'),
  priceType: finding('undetermined', 'quote', 'in a PriceType (423) that the instrument is not quoted in'),
  contracts: finding('undetermined', 'quote', 'sized in contracts (854)'),
  halfSide: finding('undetermined', 'quote', 'with a price and no size, or a size and no price'),
  tinySize: finding('undetermined', 'quote', 'of under 100,000, which suggests another unit of size'),
  allOrNone: finding('undetermined', 'quote', 'whose least size (647, 648, 110) is the whole size'),
  settlement: finding('undetermined', 'quote', 'for other than regular settlement (63)'),
  auction: finding('undetermined', 'quote', 'for a phase other than continuous trading (625)'),
  duration: finding('undetermined', 'quote', 'with a life (1629) in a unit (1916) that is not one of time'),
  neverAnswered: finding('undetermined', 'quote', 'that asked for no answer, not even a refusal (301=0)'),
  unknownQuote: finding('undetermined', 'acknowledgement', 'with no quote before it'),
  unknownStatus: finding('undetermined', 'report', 'with a status (297, 1167) that is missing or not in FIX'),
  lateRefusal: finding('undetermined', 'refusal', 'of a quote that had been accepted'),
  unnamedRefusal: finding('undetermined', 'acknowledgement', 'refusing entries that it does not identify'),
  notFound: finding('undetermined', 'report', 'that the venue does not have a live quote (297=9)'),
  listDiffers: finding('undetermined', 'listed quote', 'differing from what the messages before it said'),
  vagueCancel: finding('undetermined', 'cancel', 'by type, underlying or issuer, with no instrument named'),
  tradedUnknown: finding('undetermined', 'report', 'that a quote traded (297=21), with no size'),
  vagueFill: finding('undetermined', 'fill', "at a live quote's price that cannot be tied to one quote"),
  corrected: finding('undetermined', 'correction', 'to a trade that may have changed the size of its quote'),
  disconnected: finding(
    'undetermined',
    'disconnection',
    'with quotes live, which the venue may have cancelled',
  ),

  indicative: finding('notCounted', 'quote', 'marked indicative (537=0)'),
  private: finding('notCounted', 'quote', 'made to one counterparty (131, 1171, 537=3)'),
  unanswered: finding('notCounted', 'quote', 'that the venue did not answer'),

  fromSending: finding('applied', 'quote', 'counted from sending, since only a refusal is answered (301=1)'),
  cancelFromSending: finding('applied', 'cancel', 'applied from sending, as no answer was asked for (301)'),
  unansweredCancel: finding(
    'applied',
    'cancel',
    'that the venue did not answer, after which quotes still count',
  ),
  amended: finding(
    'applied',
    'quote',
    "counted at the venue's prices and sizes, which differ from those sent",
  ),
  leastSize: finding('applied', 'quote', 'with a least size (647, 648, 110), counted at the full size'),
  lessLeft: finding('applied', 'fill', 'leaving less (151) than its size explains, which was applied'),
  busted: finding('applied', 'cancelled trade', 'whose size was not given back to its quote'),
  stampedAhead: finding(
    'applied',
    'report',
    'with a TransactTime (60) still to come, taken at its SendingTime (52)',
  ),
  stampedEarly: finding(
    'applied',
    'answer',
    'dated (60) before its cancel and a quote that it ends, taken at its SendingTime (52)',
  ),
  halt: finding('applied', 'halt', 'during which quotes count unless the venue removed them'),

  noQuoteType: finding('assumed', 'quote', 'with no QuoteType (537), taken as tradeable'),
  orderFill: finding('assumed', 'fill', 'naming no live quote, which reduced none'),
} as const;

export type Finding = keyof typeof FINDINGS;

export function isFinding(name: string | undefined): name is Finding {
  return name !== undefined && Object.hasOwn(FINDINGS, name);
}

const CONSEQUENCES: Record<Effect, string> = {
  undetermined: ': that time is undetermined',
  notCounted: ': not counted',
  applied: '',
  assumed: '',
};

export function findingWords(kind: Finding, count: number): string {
  const { effect, noun, what } = FINDINGS[kind];
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'} ${what}${CONSEQUENCES[effect]}`;
}

/** For one occurrence on a live link. */
export function findingSentence(kind: Finding): string {
  const { noun } = FINDINGS[kind];
  return findingWords(kind, 1).replace('1', /^[aeiou]/.test(noun) ? 'An' : 'A');
}
