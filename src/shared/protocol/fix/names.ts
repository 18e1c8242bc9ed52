// The standard's names for the messages, fields and values that a market maker meets.

/** From `1 Account, 6 AvgPx`. */
function namesOf(list: string): Map<string, string> {
  return new Map(
    list.split(',').map((pair) => {
      const [code = '', ...words] = pair.trim().split(' ');
      return [code, words.join(' ')];
    }),
  );
}

const FIELDS = namesOf(`
  1 Account, 6 AvgPx, 7 BeginSeqNo, 8 BeginString, 9 BodyLength, 10 CheckSum, 11 ClOrdID, 14 CumQty,
  15 Currency, 16 EndSeqNo, 17 ExecID, 19 ExecRefID, 22 SecurityIDSource, 30 LastMkt, 31 LastPx,
  32 LastQty, 34 MsgSeqNum, 35 MsgType, 36 NewSeqNo, 37 OrderID, 38 OrderQty, 39 OrdStatus, 40 OrdType,
  41 OrigClOrdID, 42 OrigTime, 43 PossDupFlag, 44 Price, 45 RefSeqNum, 48 SecurityID, 49 SenderCompID,
  50 SenderSubID, 52 SendingTime, 54 Side, 55 Symbol, 56 TargetCompID, 57 TargetSubID, 58 Text,
  59 TimeInForce, 60 TransactTime, 62 ValidUntilTime, 63 SettlType, 64 SettlDate, 75 TradeDate,
  89 Signature, 90 SecureDataLen, 91 SecureData, 93 SignatureLength, 95 RawDataLength, 96 RawData,
  97 PossResend, 98 EncryptMethod, 100 ExDestination, 103 OrdRejReason, 107 SecurityDesc, 108 HeartBtInt,
  110 MinQty, 112 TestReqID, 115 OnBehalfOfCompID, 116 OnBehalfOfSubID, 117 QuoteID, 122 OrigSendingTime,
  123 GapFillFlag, 126 ExpireTime, 128 DeliverToCompID, 129 DeliverToSubID, 131 QuoteReqID, 132 BidPx,
  133 OfferPx, 134 BidSize, 135 OfferSize, 141 ResetSeqNumFlag, 146 NoRelatedSym, 148 Headline,
  150 ExecType, 151 LeavesQty, 159 AccruedInterestAmt, 167 SecurityType, 207 SecurityExchange,
  235 YieldType, 236 Yield, 262 MDReqID, 263 SubscriptionRequestType, 264 MarketDepth, 265 MDUpdateType,
  266 AggregatedBook, 267 NoMDEntryTypes, 268 NoMDEntries, 269 MDEntryType, 270 MDEntryPx,
  271 MDEntrySize, 272 MDEntryDate, 273 MDEntryTime, 275 MDMkt, 276 QuoteCondition, 278 MDEntryID,
  279 MDUpdateAction, 280 MDEntryRefID, 281 MDReqRejReason, 282 MDEntryOriginator, 290 MDEntryPositionNo,
  293 DefBidSize, 294 DefOfferSize, 295 NoQuoteEntries, 296 NoQuoteSets, 297 QuoteStatus,
  298 QuoteCancelType, 299 QuoteEntryID, 300 QuoteRejectReason, 301 QuoteResponseLevel, 302 QuoteSetID,
  304 TotNoQuoteEntries, 324 SecurityStatusReqID, 326 SecurityTradingStatus, 336 TradingSessionID,
  340 TradSesStatus, 346 NumberOfOrders, 367 QuoteSetValidUntilTime, 368 QuoteEntryRejectReason,
  371 RefTagID, 372 RefMsgType, 373 SessionRejectReason, 378 ExecRestatementReason,
  379 BusinessRejectRefID, 380 BusinessRejectReason, 381 GrossTradeAmt, 390 BidID, 423 PriceType,
  447 PartyIDSource, 448 PartyID, 452 PartyRole, 453 NoPartyIDs, 454 NoSecurityAltID, 455 SecurityAltID,
  456 SecurityAltIDSource, 487 TradeReportTransType, 526 SecondaryClOrdID, 527 SecondaryExecID,
  528 OrderCapacity, 529 OrderRestrictions, 537 QuoteType, 552 NoSides, 553 Username, 554 Password,
  568 TradeRequestID, 569 TradeRequestType, 570 PreviouslyReported, 571 TradeReportID,
  572 TradeReportRefID, 625 TradingSessionSubID, 631 MidPx, 632 BidYield, 633 MidYield, 634 OfferYield,
  647 MinBidSize, 648 MinOfferSize, 649 QuoteStatusReqID, 748 TotNumTradeReports, 749 TradeRequestResult,
  750 TradeRequestStatus, 789 NextExpectedMsgSeqNum, 828 TrdType, 851 LastLiquidityInd, 854 QtyType,
  856 TradeReportType, 880 TrdMatchID, 893 LastFragment, 912 LastRptRequested, 925 NewPassword,
  939 TrdRptStatus, 1003 TradeID, 1023 MDPriceLevel, 1070 MDQuoteType, 1126 OrigTradeID, 1128 ApplVerID,
  1137 DefaultApplVerID, 1166 QuoteMsgID, 1167 QuoteEntryStatus, 1168 TotNoCxldQuotes,
  1169 TotNoAccQuotes, 1170 TotNoRejQuotes, 1171 PrivateQuote, 1328 RejectText, 1402 EncryptedPassword,
  1404 EncryptedNewPassword, 1409 SessionStatus, 1629 ExposureDuration, 1749 TotalBidSize,
  1750 TotalOfferSize, 1751 SecondaryQuoteID, 1865 QuoteAckStatus, 1867 OfferID,
  1916 ExposureDurationUnit`);

const TYPES = namesOf(`
  0 Heartbeat, 1 TestRequest, 2 ResendRequest, 3 Reject, 4 SequenceReset, 5 Logout, 8 ExecutionReport,
  9 OrderCancelReject, A Logon, B News, D NewOrderSingle, F OrderCancelRequest, G OrderCancelReplaceRequest,
  H OrderStatusRequest, Q DontKnowTrade, R QuoteRequest, S Quote, V MarketDataRequest,
  W MarketDataSnapshotFullRefresh, X MarketDataIncrementalRefresh, Y MarketDataRequestReject, Z QuoteCancel,
  a QuoteStatusRequest, b MassQuoteAcknowledgement, c SecurityDefinitionRequest, d SecurityDefinition,
  e SecurityStatusRequest, f SecurityStatus, g TradingSessionStatusRequest, h TradingSessionStatus,
  i MassQuote, j BusinessMessageReject, q OrderMassCancelRequest, r OrderMassCancelReport,
  x SecurityListRequest, y SecurityList, AD TradeCaptureReportRequest, AE TradeCaptureReport,
  AG QuoteRequestReject, AI QuoteStatusReport, AJ QuoteResponse, AQ TradeCaptureReportRequestAck,
  AR TradeCaptureReportAck, BE UserRequest, BF UserResponse, BZ OrderMassActionReport,
  CA OrderMassActionRequest, CW QuoteAck`);

const QUOTE_STATUSES = namesOf(`
  0 accepted, 1 cancelled for the instrument, 2 cancelled for the type, 3 cancelled for the underlying,
  4 all cancelled, 5 rejected, 6 removed, 7 expired, 8 query, 9 not found, 10 pending, 11 pass,
  12 locked market warning, 13 crossed market warning, 14 cancelled: locked, 15 cancelled: crossed,
  16 active, 17 cancelled, 18 replenished, 21 traded, 22 traded and removed`);
const EXECUTION_STATES =
  '0 new, 3 done for the day, 4 cancelled, 5 replaced, 8 rejected, 9 suspended, C expired';

const VALUES: Record<number, Map<string, string> | undefined> = {
  35: TYPES,
  39: namesOf(`${EXECUTION_STATES}, 1 partly filled, 2 filled`),
  54: namesOf('1 buy, 2 sell'),
  59: namesOf('0 day, 3 fill and kill, 4 fill or kill'),
  150: namesOf(`${EXECUTION_STATES}, D restated, F trade, G trade corrected, H trade cancelled, I status`),
  269: namesOf('0 bid, 1 offer, 2 trade, J empty book'),
  279: namesOf('0 new, 1 change, 2 delete, 3 delete through, 4 delete from, 5 overlay'),
  297: QUOTE_STATUSES,
  298: namesOf('1 instruments, 2 security type, 3 underlying, 4 all, 5 one quote, 6 quote type'),
  301: namesOf('0 no answer, 1 refusals only, 2 each message, 3 summary'),
  423: namesOf('1 percentage, 6 spread, 9 yield'),
  537: namesOf('0 indicative, 1 tradeable, 2 restricted tradeable, 3 counter, 4 initially tradeable'),
  851: namesOf('1 added liquidity, 2 removed liquidity'),
  1167: QUOTE_STATUSES,
};

export function typeName(type: string): string | null {
  return TYPES.get(type) ?? null;
}

export function fieldName(tag: number): string | null {
  return FIELDS.get(String(tag)) ?? null;
}

export function valueName(tag: number, value: string): string | null {
  return VALUES[tag]?.get(value) ?? null;
}
