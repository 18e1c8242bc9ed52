// Whole days, looked at after every event: whatever a screen calls certain must still hold at each later look.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { explanationOf } from '../../../src/shared/compliance/explain/explanation';
import { groupCell, instrumentCell } from '../../../src/shared/compliance/standings/cells';
import { liveDays } from '../../../src/shared/compliance/standings/to-date';
import { finish } from '../../../src/shared/base/steps';
import type { Desk } from '../../../src/shared/desk/desk';
import { monitorOf } from '../../../src/shared/desk/monitor';
import { monitorView } from '../../../src/shared/desk/monitor-view';
import { durationUs, formatMinute, MINUTE_US } from '../../../src/shared/market/time';
import { floorOf } from '../../../src/shared/obligations/caps';
import { figure, figureText, scaleOf, type Figure } from '../../../src/shared/obligations/forecast/figure';
import { ratioBounds, timeBounds, type Days } from '../../../src/shared/obligations/sums';
import { rulesOn } from '../../../src/shared/rulebook/day-rules';
import { groupsView, rowView } from '../../../src/shared/views/sheet';
import { libraryOf } from '../../support/library';
import { at, DATE, deskFor } from '../compliance/support';
import { instrumentStatus } from '../../../src/shared/compliance/supervision/status';
import { dayCap, dayRatio, dayTime } from '../../../src/shared/obligations/forecast/shown';

/** Two bonds of one group whose caps have floors, one with no floor, and a bill with fixed caps. */
const MARKETS = [
  { isins: ['BE0000352618', 'BE0000351602'], bid: 95, cap: 1.8, width: 0.13, size: 10 },
  { isins: ['FI4000278551'], bid: 100, cap: 12, width: 0.12, size: 10 },
  { isins: ['DK0009818502'], bid: 0.5, cap: 8, width: -0.08, size: 100 },
].map((market) => ({ ...market, rules: rulesOn(libraryOf(market.isins), DATE) }));

const oneOf = <T>(...values: T[]) => fc.noBias(fc.constantFrom(...values));
const factors = oneOf(0.5, 0.7, 0.7, 0.9, 1.2, 2);

const moves = fc.record({
  minute: fc.noBias(fc.nat(590)),
  kind: oneOf(...Array(8).fill('quote'), 'estimate', 'estimate', 'look', 'look', 'withdraw', 'gap', 'exempt'),
  second: oneOf(false, false, true),
  factor: factors,
  // A partial fill leaves a small side.
  sizes: oneOf([1, 1], [1, 1], [1, 1], [1.5, 1.5], [3, 3], [0.3, 1], [1, 2]),
});
const days = fc.record({
  market: oneOf(...MARKETS),
  opening: factors,
  moves: fc.array(moves, { minLength: 2, maxLength: 9, size: 'max' }),
  closingCap: factors,
});

/** `least` is a lower bound on all later ones of its name. `fixed` may never differ. */
type Claim = { least: number } | { fixed: unknown };

/** Every figure on the screens, and what is claimed of those that are called certain. */
function look(desk: Desk, isins: string[]) {
  const claims = new Map<string, Claim>();
  const values = new Map<string, unknown>();
  const bound = (name: string, least: number) => (claims.set(name, { least }), values.set(name, least));
  const note = (name: string, shown: Figure | null, grows = false) => {
    if (!shown || shown.basis === 'unknown') return;
    values.set(name, scaleOf(shown));
    expect(figureText(shown).startsWith('~')).toBe(shown.basis === 'estimate');
    if (shown.basis === 'estimate') return;
    claims.set(
      name,
      shown.basis === 'exact' && !grows ? { fixed: scaleOf(shown) } : { least: scaleOf(shown) },
    );
  };
  const noteRatio = (name: string, { close, least }: { close: Figure; least: Figure | null }) => {
    note(name, close);
    bound(`${name}, certain`, least ? scaleOf(least) : close.basis === 'exact' ? scaleOf(close) : 0);
  };
  const noteState = (name: string, state: string) => {
    const outcome = state === 'secured' ? 'met' : state;
    values.set(name, outcome);
    if (outcome === 'met' || outcome === 'lost') claims.set(name, { fixed: outcome });
  };
  for (const isin of isins) {
    const row = rowView(desk, isin);
    noteState(`${isin} row`, row.binding.state);
    for (const { scheme, shown } of row.outlooks) note(`${isin} ${scheme} row time`, shown.time, true);
    const status = instrumentStatus(desk, isin);
    note(
      `${isin} ${status.scheme} supervisor's time`,
      figure(status.basis, 'seconds', status.countedUs),
      true,
    );
    for (const { outlook, ratio } of monitorView(desk, isin).schemes) {
      const name = `${isin} ${outlook.scheme}`;
      noteState(`${name} state`, outlook.state);
      note(`${name} time`, outlook.shown.time, true);
      note(`${name} cap`, outlook.shown.cap);
      noteRatio(`${name} ratio`, ratio);
    }
  }
  for (const { group, ratio } of finish(groupsView(desk))) noteRatio(group, ratio);
  for (const scheme of ['commitments', 'strategy']) {
    const today = finish(liveDays(desk)).filter((day) => day.scheme === scheme) as unknown as Days;
    bound(`${scheme} group's calendar`, groupCell(today).certain);
    for (const day of today) bound(`${day.isin} ${scheme} calendar`, instrumentCell([day]).certain);
  }
  for (const day of finish(liveDays(desk))) {
    const name = `${day.isin} ${day.scheme} scored`;
    note(`${name} time`, dayTime(day));
    note(`${name} cap`, dayCap(day));
    note(`${name} ratio`, dayRatio(day));
    for (const [what, { certain, atBest }] of Object.entries({
      ratio: ratioBounds(day),
      time: timeBounds(day),
    })) {
      bound(`${name} ${what}, from`, certain);
      // An upper bound may only fall.
      bound(`${name} ${what}, to`, -atBest);
    }
  }
  const { arithmetic } = explanationOf(monitorOf(desk, isins[0]), 'strategy');
  const certain = arithmetic.find(({ label }) => label === 'Certain so far');
  if (certain) bound('Why', durationUs(certain.result));
  return { claims, values };
}

it('no figure shown as certain is later contradicted, except by an exemption', () => {
  const seen = new Map<string, number>();
  const check = ({
    market,
    opening,
    moves,
    closingCap,
  }: typeof days extends fc.Arbitrary<infer T> ? T : never) => {
    const { isins } = market;
    const day = deskFor(market.rules);
    let standing = new Map<string, Claim>();
    const verify = (time: string) => {
      day.runTo(time);
      const { claims, values } = look(day.desk, isins);
      for (const [name, claim] of standing) {
        const [value, where] = [values.get(name), `${name} at ${time}`];
        if ('fixed' in claim) expect(value, where).toBe(claim.fixed);
        else if (value !== undefined) expect(value, where).toBeGreaterThanOrEqual(claim.least - 1e-9);
      }
      for (const [name, claim] of claims) {
        if (!('fixed' in (standing.get(name) ?? {}))) standing.set(name, claim);
        const kind = 'fixed' in claim ? String(claim.fixed) : claim.least > 0 && name.split(' ').at(-1);
        if (kind && time < '16:30') seen.set(kind, (seen.get(kind) ?? 0) + 1);
      }
    };
    const quote = (time: string, isin: string, factor: number, [bid, ask] = [1, 1]) => {
      const far = (market.bid + market.width * factor).toFixed(2);
      day.quote(time, 'entered', `${market.bid}x${market.size * bid}`, `${far}x${market.size * ask}`, {
        isin,
      });
    };

    day.snapshot('07:40');
    for (const isin of isins) quote('07:50', isin, opening);
    let gapUntil = -1;
    for (const { minute, kind, second, factor, sizes } of moves.toSorted((a, b) => a.minute - b.minute)) {
      if (minute <= gapUntil) continue;
      const after = (minutes: number) => formatMinute(at('07:55') + (minute + minutes) * MINUTE_US);
      const [time, isin] = [after(0), second ? isins.at(-1) : isins[0]];
      verify(time);
      if (kind === 'quote') quote(time, isin, factor, sizes);
      if (kind === 'withdraw') day.quote(time, 'withdrawn', undefined, undefined, { isin });
      if (kind === 'estimate') {
        const band = (mid: number) => ({ low: mid * 0.85, mid, high: mid * 1.15 });
        const bands = { commitments: band(market.cap * factor), strategy: band(market.cap * factor * 1.2) };
        day.local(time, { kind: 'estimate', isin, estimate: { bands, reports: 5 }, market: null });
      }
      if (kind === 'gap') {
        day.local(time, { kind: 'gap', reason: 'lost' });
        verify(after(10));
        day.snapshot(after(20));
        gapUntil = minute + 20;
      }
      if (kind === 'exempt') {
        const exemption = { date: DATE, from: '09:00', to: '10:00', reason: 'outage' };
        day.local(time, { kind: 'exemption', id: 'x', date: DATE, state: 'accepted', exemption });
        standing = new Map();
      }
      if (kind !== 'gap') verify(time);
    }
    verify('18:10');
    const rows = isins.flatMap((isin) =>
      day.desk.obligations(isin).flatMap((obligation) => {
        const cap = Math.max(market.cap * closingCap, floorOf(obligation)?.valueOf() ?? 0).toFixed(3);
        return obligation.scheme.cap.formula === 'fixed' ? [] : { isin, scheme: obligation.scheme.id, cap };
      }),
    );
    day.report('18:15', { kind: 'venueReport', date: DATE, rows });
    verify('18:15');
    expect(day.desk.state.setAside).toBeUndefined();
  };
  fc.assert(fc.property(days, check), { seed: 15, numRuns: Number(process.env.CERTAINTY_DAYS ?? 120) });
  for (const kind of ['met', 'lost', 'time', 'cap', 'certain', 'calendar', 'Why'])
    expect(seen.get(kind), kind).toBeGreaterThan(10);
});
