// A journal entry in words. A kind that has no sentence here, as from a later version, is spelt out field by field.
import type { DeskEvent, EventOf } from '../../desk/events';
import { formatClock } from '../../market/time';
import { exemptScope } from '../../obligations/exemption';
import type { WireSide } from '../../protocol/fields';
import { rulebookIds } from '../../rulebook/day-rules';
import { REQUEST_SENTENCES, REQUEST_TITLES } from '../../trading/rfq/words';
import { capitalise, spaced } from '../../base/words';
import { certificatesSetting, type Certificate } from '../../trading/quoting/settings';
import { changesInWords, settingChanges } from './changes';
import { formatMicros } from '../../market/units';

type Kind = DeskEvent['kind'];
type Sentences = { [Name in Kind]?: (event: EventOf<Name>) => string };

const MAX_VALUE_LENGTH = 300;
/** Less than this, a number of microseconds is a length of time. */
const EARLIEST_TIME_US = 1e14;
const SHOWN_ELSEWHERE = new Set(
  'kind venueUs localUs isin trader algorithm marketMaking capacity stream seq origin requestId engine'.split(
    ' ',
  ),
);

const TITLES: Partial<Record<string, string>> = {
  ...REQUEST_TITLES,
  enterQuote: 'Quote sent',
  suspendQuote: 'Suspension sent',
  resumeQuote: 'Resumption sent',
  withdrawQuote: 'Withdrawal sent',
  sendOrder: 'Order sent',
  sendMidOrder: 'Mid-price order sent',
  cancelMidOrder: 'Mid-price cancel sent',
  midOrder: 'Mid-price order',
  pull: 'Pull sent',
  supervisorPull: "Supervisor's pull",
  quote: 'Quote confirmed',
  rejected: 'Rejected by the venue',
  refused: 'Stopped by a check',
  overdue: 'No answer',
  snapshot: "Venue's list of quotes",
  confirmed: 'Time confirmed',
  confirmation: 'Trade confirmation',
  phoneTrade: 'Trade by telephone',
  phoneTradeWithdrawn: 'Telephone trade withdrawn',
  started: 'Terminal started',
  setAside: 'Entry set aside',
  verdict: 'Outlook shown',
} satisfies Partial<Record<Kind, string>>;

export function kindTitle(kind: string): string {
  return TITLES[kind] ?? capitalise(spaced(kind));
}

function sideWords(name: string, side: WireSide | null): string {
  if (!side) return `no ${name}`;
  const hidden = side.hiddenSize ? ` (+${side.hiddenSize} hidden)` : '';
  const striker = side.strikerLimit ? ` (striker, limit ${side.strikerLimit})` : '';
  return `${name} ${side.size}${hidden} at ${side.price}${striker}`;
}

function sidesWords({ bid, ask }: { bid: WireSide | null; ask: WireSide | null }): string {
  return `${sideWords('bid', bid)}, ${sideWords('ask', ask)}`;
}

function valueWords(value: unknown): string {
  if (Array.isArray(value) && value.length === 0) return 'none';
  if (Array.isArray(value) && value.some((item) => typeof item === 'object')) return `${value.length} listed`;
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return `(${fieldWords(value)})`;
  return String(value);
}

function fieldWords(fields: object, hidden: ReadonlySet<string> = new Set()): string {
  const words = Object.entries(fields)
    .filter(([name, value]) => !hidden.has(name) && value !== null)
    .map(([name, value]: [string, unknown]) =>
      name.endsWith('Us') && typeof value === 'number' && value > EARLIEST_TIME_US
        ? `${spaced(name.slice(0, -2))} ${formatClock(value)}`
        : `${spaced(name)} ${valueWords(value)}`,
    )
    .join(', ');
  return shortened(words);
}

function shortened(words: string): string {
  return words.length > MAX_VALUE_LENGTH ? `${words.slice(0, MAX_VALUE_LENGTH)}…` : words;
}

function settingWords(event: EventOf<'settingChanged'>): string {
  const { certificates } = event.value as { certificates?: Certificate[] };
  const words =
    event.name === certificatesSetting.name && certificates
      ? `In force: ${certificates.map((it) => `${it.algorithm} for Bestfive ${it.version}`).join(', ') || 'none'}`
      : changesInWords(settingChanges(event)) || 'Saved with no change';
  return `${spaced(event.name)}. ${words}`;
}

const orderWords = (it: EventOf<'sendOrder' | 'sendMidOrder' | 'midOrder'>): string =>
  `${it.side} ${it.size}, limit ${it.limit}, ${spaced(it.orderType)}`;
const ofQuote = (it: { quoteId: string }): string => `quote ${it.quoteId}`;
const reason = (it: { reason: string }): string => it.reason;

const SENTENCES: Sentences = {
  ...REQUEST_SENTENCES,
  enterQuote: sidesWords,
  suspendQuote: ofQuote,
  resumeQuote: ofQuote,
  withdrawQuote: ofQuote,
  quote: (it) => (it.state === 'removed' ? `removed: ${it.cause}` : `${it.cause}: ${sidesWords(it)}`),
  sendOrder: orderWords,
  sendMidOrder: orderWords,
  midOrder: (it) => `${spaced(it.state)}, ${it.filled} filled: ${orderWords(it)}`,
  orderDone: (it) => `${it.filled} filled, ${it.killed} killed`,
  fill: (it) =>
    `${it.side === 'buy' ? 'bought' : 'sold'} ${it.size} at ${it.price}, ${it.passive ? 'passive' : 'aggressive'}, trade ${it.tradeId}`,
  pull: (it) =>
    `${it.isins ? `quotes on ${it.isins.join(', ')}` : 'all quotes'}${it.ofTrader ? ` of ${it.ofTrader}` : ''}`,
  supervisorPull: (it) => `no. ${it.pull}, ordered by ${it.supervisor}`,
  pulled: (it) => `quotes removed: ${it.count}`,
  rejected: reason,
  refused: reason,
  abandoned: reason,
  gap: reason,
  rulesChanged: reason,
  overdue: (it) => `request ${it.requestId} was not answered in time`,
  link: (it) => (it.reason ? `${it.state}: ${it.reason}` : it.state),
  phase: (it) => spaced(it.phase),
  notice: (it) => it.text,
  snapshot: (it) => `quotes at the venue: ${it.quotes.length}`,
  confirmed: () => 'the venue had sent every report up to this moment',
  dayOpened: (it) =>
    `${it.participant} on ${it.rules.date}, under ${rulebookIds(it.rules)}, with Bestfive ${it.engine}`,
  started: (it) => `Bestfive ${it.engine}`,
  venueReport: (it) => `caps and figures of ${it.date} for ${it.rows.length} instruments`,
  importsCleared: (it) => `An import for ${it.date} was withdrawn, and those that stand are applied again`,
  reportImported: (it) => `${it.file}: caps and figures of ${it.date} for ${it.rows.length} instruments`,
  logImported: (it) => `${it.file}: quotes of ${it.date} on ${Object.keys(it.quotes).length} instruments`,
  exemption: ({ state, exemption: it }) =>
    `${state}: ${exemptScope(it) ?? 'all instruments'}, ${it.date} ${it.from ?? 'open'} to ${it.to ?? 'close'}. ${it.reason}`,
  settingChanged: settingWords,
  alert: (it) => shortened([it.title, ...new Set(it.items.map(({ words }) => words))].join('. ')),
  alertsAcknowledged: (it) => `${it.ids.length} acknowledged`,
  limitOverridden: (it) => `${it.limits.join(', ')}. Reason: ${it.reason}`,
  peersImported: (it) => `${it.file}: ${it.rows.length} spreads of other makers on ${it.date}`,
  cancellation: (it) => `trade ${it.tradeId}. ${it.text}`,
  requestCancellation: (it) =>
    `trade ${it.tradeId}, by ${spaced(it.method)}${it.reason ? `: ${it.reason}` : ''}`,
  halt: (it) =>
    `${it.haltType}${it.expectedEndUs ? `, expected to end at ${formatClock(it.expectedEndUs)}` : ''}. ${it.reason}`,
  automaticDecided: (it) => it.status.words,
  eventScheduled: ({ title, scope, fromUs, toUs, widenPct }) =>
    shortened(
      `${title}, ${formatClock(fromUs)} to ${formatClock(toUs)}: automatic quotes ${widenPct ? `${widenPct}% wider` : 'paused'} in ${scope.isins?.join(', ') ?? scope.group ?? 'all instruments'}`,
    ),
  eventCancelled: (it) => it.title,
  feedPositions: (it) =>
    shortened(
      `held elsewhere, in millions: ${it.nominals.map(([isin, nominal]) => `${isin} ${formatMicros(nominal)}`).join(', ')}`,
    ),
  ownerNamed: (it) => `${it.owner ?? 'nobody'} owns ${shortened(it.isins.join(', '))}`,
  bondsHandedOver: (it) => `to ${it.to} until ${formatClock(it.untilUs)}: ${shortened(it.isins.join(', '))}`,
  bondsTakenBack: (it) => shortened(it.isins.join(', ')),
  monthCarried: (it) => `the month so far, for ${Object.keys(it.carried).length} instruments`,
  verdict: ({ verdict: it }) =>
    `${Object.entries(it.states)
      .map(([scheme, state]) => `${capitalise(scheme)} ${spaced(state)}`)
      .join(', ')}. ${it.nextStep}`,
};

/** What happened, to be shown after `kindTitle`. It names neither the instrument nor the trader. */
export function describeEntry(event: DeskEvent): string {
  const sentence = SENTENCES[event.kind] as ((event: DeskEvent) => string) | undefined;
  return capitalise(sentence?.(event) ?? fieldWords(event, SHOWN_ELSEWHERE));
}
