// Trades, their corrections and their cancellations, from an ExecutionReport (8) or a TradeCaptureReport (AE).
import { InputError } from '../../base/errors';
import type { QuotedIn } from '../../market/quote';
import { terminalDayNumber, SECOND_US, type EpochUs } from '../../market/time';
import type { Micros } from '../../market/units';
import type { TradeSide } from '../fields';
import type { Dialect } from './dialect';
import { instrumentOf, layered, readLevel, readSide, readSize, valuesOf } from './fields';
import { FixMessage } from './message';
import { keepNewest } from './resends';

export type TradeAction = 'new' | 'correct' | 'cancel';

export interface TradeReport {
  action: TradeAction;
  /** Of a report with two sides, only the firm's. */
  fields: FixMessage;
  isin: string | undefined;
  /** What this report calls the trade, the best name first. */
  ids: string[];
  /** What a correction or a cancellation calls the trade that it concerns. */
  refIds: string[];
}

/** ExecID, TradeID, TrdMatchID, SecondaryExecID and TradeReportID. */
const ID_TAGS = [17, 1003, 880, 527, 571];
/** ExecRefID, OrigTradeID and TradeReportRefID. */
const REF_TAGS = [19, 1126, 572];
/** Where a fill may name its quote, the most exact first. */
export const QUOTE_NAME_TAGS = [299, 1166, 11, 117, 390, 1867, 1751, 41, 526, 37];
const SIDE_TAGS = new Set([...QUOTE_NAME_TAGS, 54, 448, 452, 851]);
/** By ExecType (150). 1 and 2 are how FIX 4.2 said it, and some gateways still do. */
const BY_EXEC_TYPE: Record<string, TradeAction | undefined> = {
  F: 'new',
  1: 'new',
  2: 'new',
  G: 'correct',
  H: 'cancel',
};
/** By TradeReportTransType (487), then by TradeReportType (856). */
const BY_TRANS_TYPE: Record<string, TradeAction | undefined> = {
  1: 'cancel',
  2: 'correct',
  4: 'cancel',
  5: 'cancel',
};
const BY_REPORT_TYPE: Record<string, TradeAction | undefined> = {
  4: 'correct',
  5: 'correct',
  6: 'cancel',
  7: 'cancel',
};
/** TradeReportType (856): alleged, declined or pended. TrdRptStatus (939): rejected or pending. */
const [NOT_AGREED, NOT_ACCEPTED] = [/^(1|3|1[0-5]|17)$/, /^[14-6]$/];
const MAX_TRADE_IDS = 100_000;

function actionOf(message: FixMessage): TradeAction | undefined {
  const stated = BY_EXEC_TYPE[message.get(150) ?? ''];
  if (message.type === '8') return stated;
  const [reportType = '', status = ''] = [message.get(856), message.get(939)];
  if (NOT_AGREED.test(reportType) || NOT_ACCEPTED.test(status)) return undefined;
  if (status === '2') return 'cancel';
  return BY_TRANS_TYPE[message.get(487) ?? ''] ?? BY_REPORT_TYPE[reportType] ?? stated ?? 'new';
}

/** A venue gives the firm's own ids on the firm's side alone. */
function ownSideOf(message: FixMessage): FixMessage {
  const sides = message.group(552);
  if (sides.length < 2) return message;
  const shared = new FixMessage(message.fields.filter(([tag]) => !SIDE_TAGS.has(tag)));
  for (const tags of [[11, 117], [37], [1]]) {
    const [own, other] = sides.filter((side) => valuesOf(side, tags).some((it) => it !== 'NONE'));
    if (own && !other) return layered(own, shared);
  }
  throw new InputError("the report has two sides (552), and no tag 11, 37 or 1 says which is the firm's");
}

/** Null for any other message, and for a report of something that is not yet a trade. */
export function tradeReportOf(message: FixMessage, dialect: Dialect): TradeReport | null {
  const action = message.type === '8' || message.type === 'AE' ? actionOf(message) : undefined;
  if (!action) return null;
  const fields = message.type === 'AE' ? ownSideOf(message) : message;
  const [ids, refIds] = [valuesOf(fields, ID_TAGS), valuesOf(fields, REF_TAGS)];
  return { action, fields, isin: instrumentOf(fields, dialect), ids, refIds: [...refIds, ...ids] };
}

interface TradeTerms {
  isin: string;
  side: TradeSide;
  price: Micros;
  size: Micros;
}

export function tradeTermsOf(
  fields: FixMessage,
  isin: string,
  quotedIn: QuotedIn,
  dialect: Dialect,
): TradeTerms {
  if ((fields.get(854) ?? '0') !== '0') throw new InputError('the trade is sized in contracts (854)');
  const price = readLevel(fields, 31, { quotedIn, unstated: 'price' }, dialect);
  return { isin, side: readSide(fields), price, size: readSize(fields, 32, dialect) };
}

interface Sighting {
  ids: readonly string[];
  /** MsgType (35). */
  type: string;
  /** All that two reports of one trade must agree on. */
  terms: string;
  atUs: EpochUs;
  /** False where `atUs` is only when the report was sent. */
  timed?: boolean;
}

interface Entry<Trade> {
  trade: Trade;
  atUs: EpochUs;
  /** The types of message that have reported it. */
  types: string;
}

/** Knows a trade again under any of its ids, or where two types of message report it with no id in common. */
export class TradeRegister<Trade> {
  private readonly byId = new Map<string, Entry<Trade>>();
  private readonly byTerms = new Map<string, Entry<Trade>[]>();

  /** `scope` keeps apart what may share ids: sessions, instruments, sides. */
  get(scope: string, ids: readonly string[]): Trade | undefined {
    return this.entryOf(scope, ids)?.trade;
  }

  /** The trade that this one repeats, if any. */
  add(scope: string, report: Sighting, trade: Trade): Trade | undefined {
    const { ids, type, terms, atUs, timed = true } = report;
    const key = [scope, terms].join(' ');
    const alike = this.byTerms.get(key) ?? [];
    // One match may fill several quotes, so between reports of one type only the first id tells.
    const named = this.entryOf(scope, ids.slice(0, 1)) ?? this.entryOf(scope, ids, type);
    const known =
      (named && terminalDayNumber(named.atUs) === terminalDayNumber(atUs) ? named : undefined) ??
      alike.find((it) => !it.types.includes(type) && (!timed || Math.abs(it.atUs - atUs) <= SECOND_US));
    const entry = known ?? { trade, atUs, types: '' };
    if (!entry.types.includes(type)) entry.types += type;
    if (!known) keepNewest(this.byTerms.set(key, [...alike.slice(-1000), entry]), MAX_TRADE_IDS);
    for (const id of ids) this.byId.set([scope, id].join(' '), entry);
    keepNewest(this.byId, MAX_TRADE_IDS);
    return known?.trade;
  }

  /** After a correction, every name of the trade stands for the corrected one. */
  replace(scope: string, ids: readonly string[], trade: Trade): void {
    const entry = this.entryOf(scope, ids);
    if (!entry) return;
    entry.trade = trade;
    for (const id of ids) this.byId.set([scope, id].join(' '), entry);
  }

  private entryOf(scope: string, ids: readonly string[], unlessType?: string): Entry<Trade> | undefined {
    return ids
      .map((id) => this.byId.get(`${scope} ${id}`))
      .find((it) => it && !(unlessType && it.types.includes(unlessType)));
  }
}
