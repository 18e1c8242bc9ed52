import { expect, test } from 'vitest';
import { ManualClock } from '../../../../src/main/base/clock';
import {
  FrameClock,
  type DayMessage,
  type News,
} from '../../../../src/main/connectivity/session/frame-clock';
import { terminalInstant } from '../../../../src/shared/market/time';

const at = (time: string, date = '2022-03-15') => terminalInstant(date, time);
const frame = (nowUs: number): News => ({
  type: 'frame',
  frame: 1,
  nowUs,
  lastSeq: 0,
  reports: [],
  market: [],
});
const day = (nowUs: number, simulated: boolean, date = '2022-03-15') =>
  ({ date, nowUs, simulated }) as DayMessage;

function opened(simulated: boolean) {
  const [clock, refused] = [new ManualClock(at('10:00')), [] as string[]];
  const it = new FrameClock(clock, (reason) => refused.push(reason));
  expect(it.openDay(day(at('10:00'), simulated))).toBeNull();
  return {
    clock,
    refused,
    it,
    admitted: (time: string) => it.admit(frame(at(time))).map(({ nowUs }) => nowUs),
  };
}

test("a real venue's time keeps pace with the time that passes, however often it says otherwise", () => {
  const { clock, refused, admitted } = opened(false);
  expect([admitted('18:00'), admitted('18:00'), refused.length]).toEqual([[], [], 2]);
  clock.advance(3_600_000);
  expect([admitted('08:00'), admitted('11:00')]).toEqual([[at('08:00')], [at('11:00')]]);
});

test('a real venue cannot end the day with a logon', () => {
  const { it } = opened(false);
  expect(it.openDay(day(at('18:00'), false))).toMatch(/clock shows/);
  expect(it.openDay(day(at('08:00', '2022-03-16'), false, '2022-03-16'))).toMatch(/clock shows/);
  expect(it.openDay(day(at('10:00'), false, '2022-03-16'))).toMatch(/opens 2022-03-16/);
  expect(it.openDay(day(at('10:00'), false))).toBeNull();
});

test('a simulated venue may leap, once its next message bears that out', () => {
  const { admitted, refused } = opened(true);
  expect([admitted('12:00'), admitted('12:01'), refused]).toEqual([[], [at('12:00'), at('12:01')], []]);
});
