// What real gateways do, and a gateway that we wrote would not.
import { describe, expect, test } from 'vitest';
import { pullQuotes, sendOrder } from '../../../../src/shared/desk/api';
import { encodeFix, formatFixTime, SOH } from '../../../../src/shared/protocol/fix/message';
import { fieldsOf } from '../../../support/fix-gateway';
import { at, BILL, DAY, FixTerminal, OLO } from '../../../support/fix-terminal';

type Options = ConstructorParameters<typeof FixTerminal>[0];

/** Quoted from 09:00, and it is 10:00. */
async function quotedAnHour(options?: Options) {
  const it = await new FixTerminal(options).start();
  await it.quote();
  await it.runTo('10:00');
  return it;
}

function stamped(it: FixTerminal, atUs: number, say: () => void) {
  it.skewUs = it.clock.wallUs() - atUs;
  say();
  it.skewUs = 0;
}

const state = (it: FixTerminal) => [it.core.link.state, it.desk.date, it.core.recorder.sealed, it.minutes()];
const AN_HOUR = ['up', DAY, false, { quoted: 60, unobserved: 0 }];

describe('one message with a wrong time', () => {
  test.each([
    ['a heartbeat', '35=0', at('18:00')],
    ['a heartbeat of tomorrow', '35=0', at('10:00', '2022-03-16')],
    ['a heartbeat of yesterday', '35=0', at('10:00', '2022-03-14')],
    ['a heartbeat that is not wrong enough to reject', '35=0', at('10:01') + 50e6],
    ['a test request', '35=1|112=x', at('18:00')],
    ['news', '35=B|148=Hello', at('18:00')],
    ['a logout', '35=5', at('18:00')],
    ['a logon that resets', '35=A|98=0|108=30|141=Y', at('18:00')],
  ])('%s credits nothing and seals nothing', async (_, text, atUs) => {
    const it = await quotedAnHour();
    stamped(it, atUs, () => it.trading.send(text));
    await it.pass(3000);
    expect(state(it)).toEqual(AN_HOUR);
  });

  test('a practice gateway is held to the same', async () => {
    const it = await quotedAnHour({ profile: { practice: true } });
    stamped(it, at('18:00'), () => it.trading.send('35=0'));
    await it.pass(3000);
    expect(state(it)).toEqual(AN_HOUR);
    expect(it.trading.ofType('3').map((reject) => reject.get(373))).toEqual(['10']);
  });

  test('a fill is kept, at the time at which it came', async () => {
    const it = await quotedAnHour({ session: { listsQuotes: false, listsTrades: false } });
    stamped(it, at('18:00'), () => it.trading.hitBid(OLO, 5));
    await it.pass(3000);
    expect(it.ofKind('fill')).toMatchObject([{ size: '5', venueUs: at('10:00') }]);
    expect(it.desk.state.nowUs).toBeLessThan(at('10:01'));
  });

  test('a fill whose TransactTime alone is ahead is kept, and reduces its quote', async () => {
    const it = await quotedAnHour({ session: { listsQuotes: false, listsTrades: false } });
    const fill = `35=8|150=F|17=E1|11=${it.trading.quotes.get(OLO)?.name}|48=${OLO}|54=1|32=5000000|31=95`;
    it.trading.send(`${fill}|60=${formatFixTime(at('18:00'))}`);
    await it.pass(3000);
    expect(it.ofKind('fill')).toMatchObject([{ size: '5', venueUs: at('10:00') }]);
    expect(it.ofKind('quote').at(-1)).toMatchObject({ venueUs: at('10:00'), bid: { size: '10' } });
    expect([state(it), it.trading.ofType('3')]).toEqual([AN_HOUR, []]);
  });

  test('a resent fill that claims a later first sending is kept, and moves no clock', async () => {
    const it = await quotedAnHour();
    it.trading.losing = true;
    stamped(it, at('18:00'), () => it.trading.hitBid(OLO, 5));
    it.trading.losing = false;
    await it.pass(3000);
    expect([it.desk.state.fills.size, it.trading.ofType('A').length]).toEqual([1, 1]);
    expect(state(it)).toEqual(AN_HOUR);
  });

  test('a gateway whose clock has gone wrong is refused until it is right', async () => {
    const it = await quotedAnHour();
    it.skewUs = -8 * 3600e6;
    await it.pass(5000);
    expect(it.core.link.reason).toMatch(/clock shows 2022-03-15T17:00.*where 2022-03-15T09:00/);
    it.skewUs = 0;
    await it.pass(10_000);
    expect(state(it)).toEqual(AN_HOUR);
  });

  test('nor is it believed after a restart', async () => {
    const it = await quotedAnHour();
    await it.kill();
    it.skewUs = -8 * 3600e6;
    await it.start(2000);
    expect(it.core.link.reason).toMatch(/clock shows 2022-03-15T17:00/);
    it.skewUs = 0;
    await it.pass(5000);
    expect(state(it)).toEqual(AN_HOUR);
  });

  test('a workstation that is ten minutes out still logs on, at the second try', async () => {
    const it = new FixTerminal();
    it.skewUs = -600e6;
    await it.start(3000);
    expect([it.core.link.state, it.trading.ofType('A').length]).toEqual(['up', 2]);
  });
});

test.each([
  ['a number that is too low', '49=VENUE|34=1', ['Z', '5']],
  ['a wrong CompID', '49=OTHER|34=99', ['3', 'Z', '5']],
])('quotes are cancelled before the session is ended for %s', async (_, header, last) => {
  const it = await quotedAnHour();
  it.trading.writeRaw(encodeFix(fieldsOf(`35=0|${header}|56=FIRM|52=${formatFixTime(it.venueUs())}`)));
  await it.pass(1000);
  expect(it.trading.received.slice(-last.length).map(({ type }) => type)).toEqual(last);
  expect([it.trading.quotes.size, it.core.link.state]).toEqual([0, 'down']);
});

describe('a flawed field', () => {
  /** A fill with `extra` as it stands, which the encoder would refuse to write. */
  function fillWith(it: FixTerminal, extra: string, header = '') {
    const now = formatFixTime(it.venueUs());
    const head = `35=8|49=VENUE|56=FIRM|34=${it.trading.nextOut}|52=${now}|${header}`;
    const body = `${head}150=F|39=1|17=E1|48=${OLO}|54=1|32=5000000|31=95|60=${now}|${extra}|`.replaceAll(
      '|',
      SOH,
    );
    const text = `8=FIX.4.4${SOH}9=${body.length}${SOH}${body}`;
    const sum = [...text].reduce((total, letter) => total + letter.charCodeAt(0), 0);
    return `${text}10=${String(sum % 256).padStart(3, '0')}${SOH}`;
  }

  test.each(['58=', '115=', '9999=x', '31=95'])('%s costs neither the fill nor the quote', async (extra) => {
    const it = await quotedAnHour();
    it.trading.writeRaw(fillWith(it, extra));
    it.trading.nextOut++;
    await it.settle();
    expect([it.desk.state.fills.size, it.desk.liveQuotes(OLO).length, it.core.link.state]).toEqual([
      1,
      1,
      'up',
    ]);
  });

  test('two prices in one fill are rejected, not chosen between', async () => {
    const it = await quotedAnHour();
    it.trading.writeRaw(fillWith(it, '31=96'));
    it.trading.nextOut++;
    await it.settle();
    expect([371, 373].map((tag) => it.trading.ofType('3')[0].get(tag))).toEqual(['31', '13']);
    expect([it.desk.state.fills.size, it.desk.synchronised]).toEqual([0, false]);
  });

  test('one that is garbled again when resent is rejected at once', async () => {
    const it = await quotedAnHour();
    const [first, again] = [fillWith(it, 'oops'), fillWith(it, 'oops', '43=Y|')];
    it.trading.nextOut++;
    it.trading.resends = 'never';
    it.trading.handlers['2'] = () => it.trading.writeRaw(again);
    it.trading.writeRaw(first);
    await it.pass(2500);
    expect([it.trading.ofType('3').length, it.core.link.state, it.desk.liveQuotes(OLO).length]).toEqual([
      1,
      'up',
      1,
    ]);
  });
});

describe('a Logon with 141=Y from the gateway', () => {
  test('within the session: the numbers start again, nothing is lost, and a pull arrives', async () => {
    const it = await quotedAnHour();
    it.trading.startAfresh();
    it.trading.send('35=A|98=0|108=30|141=Y');
    await it.pass(2000);
    expect([34, 141].map((tag) => it.trading.ofType('A')[1].get(tag))).toEqual(['1', 'Y']);
    expect([...state(it), it.ofKind('gap')]).toEqual([...AN_HOUR, []]);
    it.trading.hitBid(OLO, 5);
    await it.call(pullQuotes, {});
    expect([it.trading.quotes.size, it.desk.state.fills.size]).toEqual([0, 1]);
    await it.kill();
    await it.start(2000);
    expect([it.core.link.state, it.desk.state.fills.size]).toEqual(['up', 1]);
  });

  test("a second one that only answers the terminal's, as QuickFIX sends, starts nothing again", async () => {
    const it = await quotedAnHour();
    it.trading.startAfresh();
    it.trading.deaf = true;
    for (let count = 0; count < 2; count++) it.trading.send('35=A|98=0|108=30|141=Y');
    await it.settle();
    it.trading.deaf = false;
    await it.pass(3000);
    expect([...state(it), it.trading.ofType('2'), it.ofKind('gap')]).toEqual([...AN_HOUR, [], []]);
  });

  test('a pull that crosses with it is sent again', async () => {
    const it = await quotedAnHour();
    it.trading.deaf = true;
    await it.call(pullQuotes, {});
    it.trading.deaf = false;
    it.trading.startAfresh();
    it.trading.send('35=A|98=0|108=30|141=Y');
    await it.pass(2000);
    expect([it.trading.quotes.size, it.desk.state.pending.size]).toEqual([0, 0]);
  });

  test('in answer to a logon: what was missed is undetermined, and a pull arrives', async () => {
    const it = await quotedAnHour();
    it.trading.cut();
    await it.settle();
    await it.runTo('10:30');
    it.trading.startAfresh();
    it.trading.logonFields = '141=Y';
    await it.pass(2000);
    expect(state(it)).toEqual(['up', DAY, false, { quoted: 60, unobserved: 30 }]);
    await it.call(pullQuotes, {});
    expect([it.trading.quotes.size, it.trading.ofType('A').length]).toEqual([0, 3]);
  });
});

describe('the profile', () => {
  test('puts its tags in the header of every message, resent ones too', async () => {
    const it = await quotedAnHour({ session: { headerTags: '50=DESK|57=BONDS' } });
    await it.kill();
    await it.start(2000);
    await it.stop();
    const { received } = it.trading;
    expect(received.map(({ type }) => type)).toEqual(expect.arrayContaining(['A', '1', 'S', '4', 'Z', '5']));
    expect(new Set(received.map(({ fields }) => fields.slice(7, 9).join(' ')))).toEqual(
      new Set(['50,DESK 57,BONDS']),
    );
  });

  test('chooses FIX 5.0 SP2, and a gateway of the other version is named', async () => {
    const it = new FixTerminal({ session: { version: 'FIX.5.0SP2' } });
    await it.start();
    expect(it.core.link.reason).toBe('The gateway speaks FIX.4.4, and the profile says FIXT.1.1');
    await it.stop();
    Object.assign(it.trading, { beginString: 'FIXT.1.1', logonFields: '1137=9' });
    await it.start();
    await it.quote();
    expect([8, 1137].map((tag) => it.trading.ofType('A')[1].get(tag))).toEqual(['FIXT.1.1', '9']);
    expect(it.desk.liveQuotes(OLO)).toHaveLength(1);
  });

  test.each([
    [
      { instrument: 'symbol', sizeUnit: 'millions', yieldUnit: 'percent' },
      `55=${BILL}|134=15|135=15|632=-0.55|634=-0.57`,
      '2.5',
    ],
    [
      { instrumentCodes: { [BILL]: 'TB 05/22' }, sizeUnit: 'thousands' },
      '55=[N/A]|48=TB 05/22|22=8|134=15000|135=15000|632=-0.0055|634=-0.0057',
      '2500',
    ],
  ])('names instruments and units as %j', async (tags, quote, size) => {
    const it = await new FixTerminal({ profile: { tags } }).start();
    it.trading.handlers.S = (sent) => it.trading.send(`35=AI|117=${sent.get(117)}|297=0|${quote}`);
    await it.quote(BILL, { bid: '-0.55', ask: '-0.57' });
    await it.call(sendOrder, {
      isin: BILL,
      orderType: 'fillAndKill',
      side: 'buy',
      limit: '-0.56',
      size: '2.5',
    });
    expect(encodeFix(it.trading.ofType('S')[0].fields).replaceAll(SOH, '|')).toContain(quote);
    expect(it.trading.ofType('D')[0].get(38)).toBe(size);
    expect(it.desk.liveQuotes(BILL)).toMatchObject([{ bid: { price: -0.55e6, size: 15e6 } }]);
  });
});
