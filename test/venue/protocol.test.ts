import { describe, expect, it } from 'vitest';
import { SECOND_US } from '../../src/shared/market/time';
import { marketOf, OLO, RFG, threeFirms } from './support';

describe('logon', () => {
  it('is answered by the day, the reports so far and a snapshot', () => {
    const alpha = marketOf().logOn();
    expect(alpha.messages[0]).toMatchObject({
      type: 'day',
      date: '2022-03-15',
      simulated: true,
      instruments: [{ isin: OLO }],
    });
    expect(alpha.messagesOf('snapshot')).toMatchObject([
      { phase: 'open', quotes: [], lastSeq: alpha.reports.length },
    ]);
    expect(alpha.reportsOf('phase').map(({ phase }) => phase)).toEqual(['preMarket', 'offer', 'open']);
    expect(alpha.reports.map(({ seq }) => seq)).toEqual(alpha.reports.map((_, index) => index + 1));
  });

  it.each([
    ["another firm's secret", { secret: 'secret of BRAVO' }, /secret is wrong/],
    ['an unknown firm', { participant: 'NOBODY', secret: '' }, /secret is wrong/],
    ['another version', { protocol: 99 }, /speaks protocol 1, and the terminal 99/],
    ['another message first', { type: 'ping', token: 1 }, /must be a logon/],
  ])('is refused for good with %s', (_name, fields, reason) => {
    const terminal = marketOf().logOn('ALPHA', fields);
    expect(terminal.messages).toEqual([
      { type: 'logout', reason: expect.stringMatching(reason), final: true },
    ]);
    expect(terminal.closed).toBe(true);
  });

  it("replaces the same terminal's earlier connection, whose end then changes nothing", () => {
    const { logOn } = marketOf();
    const [first, second] = [logOn('ALPHA', { terminal: 'A' }), logOn('ALPHA', { terminal: 'A' })];
    second.quote('10 @ 94', null);
    first.connection.closed();
    expect(first.messages.at(-1)).toMatchObject({ type: 'logout', final: true });
    expect(second.book.bids).toEqual(['10 @ 94']);
  });

  it('resumes after the last report that the terminal has', () => {
    const { alpha, bravo, logOn } = threeFirms();
    alpha.quote('10 @ 94', null);
    const resume = alpha.position;
    bravo.order('sell 5 @ 94');
    const again = logOn('ALPHA', { resume });
    expect(again.reports[0]).toMatchObject({ kind: 'fill', seq: resume.lastSeq + 1 });
    expect(again.messagesOf('snapshot')[0].fills).toEqual([again.reports[0]]);
  });

  it('starts a new stream, without its past, for a terminal that holds reports the venue never made', () => {
    const { logOn } = marketOf();
    const { stream } = logOn().position;
    const again = logOn('ALPHA', { resume: { stream, lastSeq: 9999 } });
    expect(again.position.stream).not.toBe(stream);
    expect(again.reports).toEqual([]);
  });
});

describe('a session', () => {
  it('resends from any number, and ends with a snapshot', () => {
    const alpha = marketOf().logOn();
    alpha.quote('10 @ 94', '10 @ 94.2');
    const sent = alpha.reports.splice(0);
    alpha.send({ type: 'resend', fromSeq: 2 });
    expect(alpha.reports).toEqual(sent.slice(1));
    expect(alpha.messages.at(-1)).toMatchObject({
      type: 'snapshot',
      quotes: [{ quoteId: 'Q1', state: 'live' }],
    });
  });

  it('names the fault in a bad message, and stays up', () => {
    const alpha = marketOf().logOn();
    alpha.connection.receive('{"type":');
    alpha.order('buy -5 @ 94');
    expect(alpha.messagesOf('refused').map(({ reason }) => reason)).toEqual([
      expect.stringMatching(/^not JSON/),
      'command.size: expected a number above zero',
    ]);
    expect(alpha.quote('10 @ 94', null, { isin: RFG }).rejection).toBe(
      `${RFG} does not trade on this venue today`,
    );
    expect(alpha.quote('10 @ 94', null).rejection).toBeNull();
  });

  it('refuses a command whose number was used, so that a repeated order trades once', () => {
    const { alpha, bravo } = threeFirms();
    alpha.quote(null, '10 @ 94.2');
    const order = {
      kind: 'sendOrder',
      isin: OLO,
      orderType: 'fillAndKill',
      side: 'buy',
      limit: '94.2',
      size: '5',
    };
    const command = { ...order, requestId: 'R', trader: 'T', algorithm: null, capacity: 'ownAccount' };
    for (let time = 0; time < 2; time++) bravo.send({ type: 'command', seq: 1, command });
    expect(bravo.fills).toEqual(['buy 5 @ 94.2']);
    expect(bravo.messagesOf('refused')).toHaveLength(1);
  });

  it.each(['fill', 'pull'])('refuses an amendment that crossed a %s on its way', (event) => {
    const { alpha, bravo } = threeFirms();
    alpha.quote('10 @ 94', null);
    const asOfSeq = alpha.position.lastSeq;
    if (event === 'fill') bravo.order('sell 5 @ 94');
    else alpha.command({ kind: 'pull' });
    expect(alpha.quote('10 @ 94.01', null, { asOfSeq }).rejection).toMatch(/filled or pulled/);
    expect(alpha.quote('10 @ 94.01', null).rejection).toBeNull();
  });

  it('pulls live and suspended quotes, within the limits given', () => {
    const { alpha } = threeFirms({ isins: [OLO, RFG] });
    alpha.quote('10 @ 94', null);
    alpha.quote('10 @ 93', null, { quoteId: 'Q2', trader: 'SECOND' });
    alpha.quote('10 @ 96', null, { isin: RFG });
    alpha.command({ kind: 'suspendQuote', isin: RFG, quoteId: 'Q1' });
    for (const scope of [{ isins: [RFG], ofTrader: 'SECOND' }, { ofTrader: 'SECOND' }, {}])
      alpha.command({ kind: 'pull', ...scope });
    expect(alpha.reportsOf('pulled').map(({ count }) => count)).toEqual([0, 1, 2]);
  });

  it.each([
    [true, []],
    [false, ['10 @ 94']],
  ])('with cancel-on-disconnect %s, a lost link leaves the bids %j', (cancelOnDisconnect, bids) => {
    const { logOn } = marketOf();
    const alpha = logOn('ALPHA', { cancelOnDisconnect });
    alpha.quote('10 @ 94', null);
    alpha.connection.closed();
    expect(logOn('BRAVO').book.bids).toEqual(bids);
    expect(logOn('ALPHA').messagesOf('snapshot')[0].quotes).toMatchObject([
      { state: cancelOnDisconnect ? 'suspended' : 'live' },
    ]);
  });

  it('sends a heartbeat each second while paused, and drops a terminal after ten seconds of silence', () => {
    const { logOn, pass } = marketOf({ paused: true });
    const alpha = logOn();
    alpha.acks = false;
    const before = alpha.messages.length;
    pass(10_000);
    expect(alpha.messages.slice(before).map(({ type }) => type)).toEqual(Array(10).fill('frame'));
    pass(20);
    expect(alpha.messages.at(-1)).toMatchObject({ type: 'logout', final: false });
  });
});

describe('the practice clock', () => {
  it.each([
    [true, 600, 0],
    [false, 1, 2],
    [false, 600, 1200],
  ])('paused %s at %i× runs %i s in two seconds', (paused, speed, seconds) => {
    const { logOn, pass, venue } = marketOf();
    const alpha = logOn();
    const fromUs = venue.nowUs;
    alpha.control({ action: 'setClock', paused, speed });
    pass(2000);
    expect(venue.nowUs - fromUs).toBe(seconds * SECOND_US);
    expect(alpha.messagesOf('frame').at(-1)?.practice).toMatchObject({ paused, speed, slowedTo: null });
  });

  it('waits for a terminal that falls behind, says so, and recovers', () => {
    const { logOn, pass } = marketOf({ scenario: {} });
    const alpha = logOn();
    const status = () => alpha.messagesOf('frame').at(-1)?.practice;
    alpha.control({ action: 'setClock', paused: false, speed: 600 });
    alpha.acks = false;
    pass(4500);
    expect(status()?.slowedTo).toBe(0);
    alpha.acks = true;
    pass(2500);
    expect(status()?.slowedTo).toBeNull();
  });

  it('runs no more than half a minute ahead of a terminal, whose quotes would go stale', () => {
    const { logOn, pass, venue } = marketOf({ scenario: {} });
    const alpha = logOn();
    const fromUs = venue.nowUs;
    alpha.acks = false;
    alpha.control({ action: 'setClock', paused: false, speed: 600 });
    pass(2000);
    expect(venue.nowUs - fromUs).toBeGreaterThan(0);
    expect(venue.nowUs - fromUs).toBeLessThanOrEqual(30 * SECOND_US);
  });

  it('runs out the day on request, with its report, and opens the next trading day', () => {
    const { logOn, pass } = marketOf({ date: '2022-03-18', startAt: '17:20', paused: true });
    const alpha = logOn();
    alpha.control({ action: 'nextDay' });
    expect(alpha.messagesOf('frame').at(-1)?.practice?.skipping).toBe(true);
    pass(100);
    expect(alpha.reportsOf('venueReport')).toMatchObject([{ date: '2022-03-18' }]);
    expect(alpha.messagesOf('day').map(({ date }) => date)).toEqual(['2022-03-18', '2022-03-21']);
    expect(alpha.messagesOf('snapshot').at(-1)?.phase).toBe('preMarket');
  });
});
