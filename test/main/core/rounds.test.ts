import { expect, test } from 'vitest';
import { onRounds } from '../../../src/main/core/rounds';
import { HOUR_US, MINUTE_US, SECOND_US } from '../../../src/shared/market/time';
import { rigFor } from '../../support/rig';
import { Turns } from '../../../src/main/base/turns';
import { ManualClock } from '../../../src/main/base/clock';
import { Signal } from '../../../src/main/base/signal';

const ISINS = ['BE0000352618', 'FI4000507231'];

test('every instrument is visited after a logon, although the clock has not moved', async () => {
  const rig = await rigFor(ISINS);
  const visited: string[] = [];
  onRounds(rig.core, HOUR_US, (_, isin) => visited.push(isin));
  await rig.runTo('07:31');
  visited.length = 0;
  await rig.pass(3000);
  expect(visited).toEqual([]);

  rig.link.cut();
  await rig.pass(5000);
  expect(visited).toEqual(ISINS);
});

/** A desk of `count` instruments, on which each visit takes `visitMs`. */
function roundsOver(count: number, visitMs: number) {
  const clock = new ManualClock();
  const terms = new Map(Array.from({ length: count }, (_, at) => [String(at), null]));
  const desk = { terms, state: { nowUs: 0, phase: 'open' }, tallySteps: () => [] };
  const recorder = { desk, recorded: new Signal(), advanced: new Signal<unknown>() };
  const [visited, work]: [number[], Promise<unknown>[]] = [[], []];
  const core = { recorder, turns: new Turns(clock), inBackground: (it: Promise<unknown>) => work.push(it) };
  onRounds(core as never, MINUTE_US, (_, isin) => {
    visited.push(Number(isin));
    clock.advance(visitMs);
  });
  const advance = (byUs: number) => {
    desk.state.nowUs += byUs;
    recorder.advanced.emit(desk);
  };
  return { visited, work, advance, state: desk.state };
}

test('a step of any length visits the instruments whose moment it passed, in the order of the list', () => {
  const { visited, advance } = roundsOver(8, 0);
  let nowUs = 0;
  for (const seconds of [1, 6.5, 7.5, 20, 44, 59, 60, 3, 200, 13]) {
    const periods = (at: number) => Math.floor(nowUs / MINUTE_US + at / 8);
    const before = Array.from({ length: 8 }, (_, at) => periods(at));
    nowUs += seconds * SECOND_US;
    advance(seconds * SECOND_US);
    expect(visited.splice(0)).toEqual(before.flatMap((was, at) => (periods(at) === was ? [] : at)));
  }
});

test('a long round gives way after a slice, and makes up for missed periods with one visit', async () => {
  const { visited, work, advance } = roundsOver(50, 0.25);
  advance(MINUTE_US);
  expect(visited).toHaveLength(4);
  for (let missed = 0; missed < 10; missed++) advance(MINUTE_US);
  await Promise.all(work);
  expect(visited).toEqual([...Array(50).keys(), 0, 1, 2, 3]);
});

test('after the close a round ends within its message, which may be the one that seals the day', async () => {
  const { visited, work, advance, state } = roundsOver(50, 0.25);
  advance(MINUTE_US);
  state.phase = 'closed';
  visited.length = 0;
  advance(MINUTE_US);
  expect(new Set(visited).size).toBe(50);
  await Promise.all(work);
  expect(visited).toHaveLength(50);
});
