import { describe, expect, it } from 'vitest';
import { MemoryStore } from '../../src/venue/store';
import { marketOf } from './support';

function twoTerminals(store = new MemoryStore()) {
  const market = marketOf({ store });
  const [first, second, other] = [market.logOn(), market.logOn(), market.logOn('BRAVO')];
  first.quote('10 @ 94', null);
  second.quote('10 @ 93', null, { quoteId: 'Q2', trader: 'SECOND' });
  return { ...market, first, second, other };
}

describe('two terminals of one firm', () => {
  it("each see all of the firm's quotes and fills, also on the next day", () => {
    const { first, second, other, venue } = twoTerminals();
    other.order('sell 20 @ 93');
    expect(first.fills).toEqual(['buy 10 @ 94', 'buy 10 @ 93']);
    venue.nextDay();
    expect(second.reports).toEqual(first.reports);
    expect([first, second].map((it) => it.messagesOf('day').length)).toEqual([2, 2]);
  });

  it('lose only the quotes and orders of the one whose link ends', () => {
    const { first, second, other } = twoTerminals();
    const order = {
      kind: 'sendMidOrder',
      isin: first.isin,
      orderType: 'midFillAndStore',
      side: 'buy',
      size: '30',
      limit: '90',
    };
    const { requestId } = first.command(order);
    expect(second.command({ ...order, trader: 'SECOND' }).rejection).toBeNull();
    const before = second.reports.length;
    first.connection.closed();
    expect(other.book.bids).toEqual(['10 @ 93']);
    expect(second.reports.slice(before)).toMatchObject([
      { quoteId: 'Q1', cause: 'disconnected' },
      { orderId: requestId, state: 'disconnected' },
    ]);
    second.connection.closed();
    expect(other.book.bids).toEqual([]);
  });

  it('keep a quote that the other has taken over', () => {
    const { first, second, other } = twoTerminals();
    second.quote('10 @ 94.1', null);
    first.connection.closed();
    expect(other.book.bids).toEqual(['10 @ 94.1', '10 @ 93']);
  });

  it('are not disturbed by a test of the connection', () => {
    const { first, second, other, logOn } = twoTerminals();
    logOn('ALPHA', { cancelOnDisconnect: false }).send({ type: 'logout' });
    expect([first.closed, second.closed]).toEqual([false, false]);
    expect(other.book.bids).toEqual(['10 @ 94', '10 @ 93']);
  });

  it('are told apart when the venue replays its day', () => {
    const store = new MemoryStore();
    const { first, second } = twoTerminals(store);
    first.connection.closed();
    const again = marketOf({ store }).logOn('ALPHA', { resume: second.position });
    expect(again.position.stream).toBe(second.position.stream);
    expect(again.reports).toMatchObject([{ quoteId: 'Q2', cause: 'disconnected' }]);
  });
});
