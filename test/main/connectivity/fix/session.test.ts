import { describe, expect, test } from 'vitest';
import { pullQuotes } from '../../../../src/shared/desk/api';
import { formatFixTime } from '../../../../src/shared/protocol/fix/message';
import { at, FixTerminal, OLO, RFG } from '../../../support/fix-terminal';

const started = (options?: ConstructorParameters<typeof FixTerminal>[0]) => new FixTerminal(options).start();

describe('logon', () => {
  test('opens the day, in the phase of the timetable, and comes up only once reconciled', async () => {
    const it = await new FixTerminal({ session: { username: 'desk', logonTags: '8013=Y' } }).start(0);
    expect([98, 108, 553, 8013, 34].map((tag) => it.trading.ofType('A')[0].get(tag))).toEqual([
      '0',
      '30',
      'desk',
      'Y',
      '1',
    ]);
    expect(it.core.link).toEqual({ state: 'down', reason: 'Logged on; reconciling with the venue' });
    await it.pass(1000);
    expect([it.core.link.state, it.desk.date, it.desk.state.phase]).toEqual(['up', '2022-03-15', 'open']);
  });

  test('a refusal is shown with its reason, and tried again only after a minute', async () => {
    const it = new FixTerminal();
    it.trading.password = 'right';
    await it.start(59_000);
    expect(it.core.link.reason).toMatch(/^The venue refused the logon: Wrong password/);
    expect(it.trading.ofType('A')).toHaveLength(1);
    it.trading.password = null;
    await it.pass(4000);
    expect(it.core.link.state).toBe('up');
  });

  test.each([
    [
      'a test system under a live profile',
      (it: FixTerminal) => (it.trading.logonFields = '464=Y'),
      /mark the profile as practice/,
    ],
    ['a clock that is days out', (it: FixTerminal) => (it.skewUs = -3 * 86_400e6), /over twelve hours/],
  ])('%s opens no day', async (_, prepare, reason) => {
    const it = new FixTerminal();
    prepare(it);
    await it.start(2000);
    expect(it.core.link.reason).toMatch(reason);
    expect(it.core.desk).toBeNull();
    expect(it.trading.ofType('A')).toHaveLength(1);
  });

  test('a clean restart shows no gap either way, and leaves no quote resting', async () => {
    const it = await started();
    await it.quote();
    await it.stop();
    expect(it.trading.quotes.size).toBe(0);
    await it.start();
    expect(it.core.link.state).toBe('up');
    expect(it.desk.liveQuotes(OLO)).toEqual([]);
    expect([...it.trading.ofType('2'), ...it.trading.ofType('4')]).toEqual([]);
  });

  test('numbers start again on a new day, and what was not seen of the old one is not counted', async () => {
    const it = await started();
    await it.quote();
    await it.runTo('10:00');
    await it.stop();
    it.trading.startAfresh();
    await it.runTo('09:00', '2022-03-16');
    await it.start();
    expect(it.trading.ofType('A').map((logon) => logon.get(34))).toEqual(['1', '1']);
    expect([it.desk.date, it.core.link.state]).toEqual(['2022-03-16', 'up']);
    expect(it.minutes()).toEqual({ quoted: 0, unobserved: 0 });
  });

  test('numbers that go on let the resend finish the day before', async () => {
    const it = await started({ session: { reset: 'never' } });
    await it.quote();
    await it.kill();
    await it.runTo('16:00');
    it.trading.hitBid(OLO, 5);
    it.trading.quotes.clear();
    it.trading.trades.length = 0;
    await it.runTo('09:00', '2022-03-16');
    await it.start(2000);
    const story = it.events.flatMap((event) =>
      event.kind === 'quote' ? event.cause : ['fill', 'dayOpened'].includes(event.kind) ? event.kind : [],
    );
    expect(story).toEqual(['dayOpened', 'entered', 'fill', 'filled', 'closed', 'dayOpened']);
    expect([it.desk.date, it.core.link.state]).toEqual(['2022-03-16', 'up']);
  });
});

describe('silence', () => {
  test('a test request is answered with its id', async () => {
    const it = await started();
    it.trading.send('35=1|112=are-you-there');
    await it.settle();
    expect(it.trading.ofType('0').map((beat) => beat.get(112))).toContain('are-you-there');
  });

  test('a stalled gateway earns no time, is marked stale, and is dialled again', async () => {
    const it = await started();
    await it.quote();
    const confirmedUs = it.desk.state.nowUs;
    it.trading.losing = true;
    await it.pass(5000);
    expect(it.core.link).toEqual({ state: 'down', reason: 'The venue has gone silent' });
    await it.pass(6000);
    expect(it.desk.state.nowUs).toBe(confirmedUs);
    it.trading.losing = false;
    await it.pass(3000);
    expect([it.trading.ofType('A').length, it.core.link.state]).toEqual([2, 'up']);
  });
});

describe('sequence numbers', () => {
  test('a number that is too low ends the session for good, and a resent one is passed over', async () => {
    const it = await started();
    it.trading.write('35=B|148=Old news', 1, at('09:00'));
    await it.settle();
    expect([it.core.link.state, it.ofKind('notice')]).toEqual(['up', []]);
    it.trading.write('35=0', 1);
    await it.pass(2000);
    expect(it.core.link.reason).toMatch(/^MsgSeqNum too low/);
    expect(it.trading.ofType('A')).toHaveLength(1);
  });

  test('a garbled message is recorded as refused, and asked for again', async () => {
    const it = await started();
    await it.quote();
    it.trading.losing = true;
    it.trading.hitBid(OLO, 5);
    it.trading.losing = false;
    it.trading.writeRaw('8=FIX.4.4\x019=5\x0135=8\x0110=000\x01');
    await it.pass(2500);
    expect(it.ofKind('badMessage')[0].reason).toMatch(/CheckSum/);
    expect([it.desk.state.fills.size, it.core.link.state]).toEqual([1, 'up']);
  });

  test('a lost quote is never sent again, and a lost pull is', async () => {
    const it = await started();
    await it.quote(RFG);
    it.trading.deaf = true;
    await it.quote(OLO);
    await it.call(pullQuotes, { isins: [RFG] });
    it.trading.deaf = false;
    await it.pass(2500);
    expect(it.trading.ofType('S').map((quote) => quote.get(48))).toEqual([RFG]);
    expect(it.trading.ofType('Z').map((cancel) => cancel.get(43))).toEqual(['Y']);
    expect([it.trading.quotes.size, it.desk.state.pending.size, it.desk.state.lastPull?.confirmed]).toEqual([
      0, 0, 1,
    ]);
    expect(it.desk.instrument(OLO).rejection?.reason).toBe(
      'The venue did not receive it, and it was not sent again',
    );
  });

  test('gaps both ways at once are both filled', async () => {
    const it = await started();
    await it.quote();
    it.trading.deaf = it.trading.losing = true;
    it.trading.hitBid(OLO, 5);
    await it.quote(RFG);
    it.trading.deaf = it.trading.losing = false;
    await it.pass(3000);
    expect([it.core.link.state, it.desk.state.fills.size, it.desk.state.pending.size]).toEqual(['up', 1, 0]);
    expect(it.ofKind('gap')).toEqual([]);
  });

  test('a hard sequence reset is a loss', async () => {
    const it = await started();
    await it.quote();
    await it.runTo('10:00');
    it.clock.wallAtZeroUs += 30 * 60e6;
    it.trading.write(`35=4|36=${(it.trading.nextOut += 10)}`, 1);
    await it.pass(1000);
    expect(it.minutes()).toEqual({ quoted: 60, unobserved: 30 });
    expect(it.desk.liveQuotes(OLO)).toHaveLength(1);
  });

  test('a report that cannot be read is rejected, and nothing counts until the venue has listed its quotes', async () => {
    const it = await started();
    await it.quote();
    it.trading.send(`35=8|150=F|17=E1|48=${OLO}|54=1|32=lots|31=95|60=${formatFixTime(it.venueUs())}`);
    await it.settle();
    expect(it.trading.ofType('3')[0].get(58)).toBe('tag 32 is "lots", not a number');
    expect(it.desk.synchronised).toBe(false);
    await it.pass(1000);
    expect([it.desk.synchronised, it.desk.liveQuotes(OLO).length]).toEqual([true, 1]);
  });

  test('a list that can never be read does not make the terminal ask without end', async () => {
    const it = await started();
    it.trading.handlers.a = (request) =>
      it.trading.send(`35=AI|649=${request.get(649)}|117=x|297=8|48=${OLO}|132=cheap|134=5`);
    it.trading.cut();
    await it.pass(3000);
    expect(it.trading.ofType('a').length).toBeLessThan(5);
    expect([it.core.link.state, it.desk.unobserved(OLO).at(-1)?.toUs]).toEqual(['up', Infinity]);
  });
});
