import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import {
  GATHER_MS,
  MAX_WAITING,
  Outbox,
  type Waiting,
} from '../../../../src/main/audit/notifications/outbox';
import { ManualClock } from '../../../../src/main/base/clock';

function setUp(waiting?: Waiting) {
  const clock = new ManualClock();
  const server = { up: true, tries: [] as { second: number; id: string; lines: string; dropped: number }[] };
  const outbox = new Outbox(
    {
      clock,
      spacingMs: () => 120_000,
      changed: () => {},
      async send({ id, notices, dropped }) {
        server.tries.push({
          second: clock.monotonicMs() / 1000,
          id,
          lines: notices.map((it) => it.line).join(''),
          dropped,
        });
        if (!server.up) throw new Error('down');
      },
    },
    waiting,
  );
  async function pass(seconds: number) {
    for (let left = seconds; left > 0; left -= 5) {
      clock.advance(5000);
      await nextTurn();
    }
  }
  return { outbox, server, pass, add: (line: string) => outbox.add({ title: line, line }) };
}

test('alerts that come together go together, and messages keep their distance', async () => {
  const { server, pass, add } = setUp();
  add('a');
  await pass(5);
  add('b');
  await pass(10);
  add('c');
  await pass(60);
  add('d');
  await pass(600);
  expect(server.tries).toMatchObject([
    { second: GATHER_MS / 1000, lines: 'ab' },
    { second: 130, lines: 'cd' },
  ]);
});

test('a message that fails is tried again unchanged, ever less often, and what came since follows it', async () => {
  const { outbox, server, pass, add } = setUp();
  server.up = false;
  add('a');
  await pass(20);
  add('b');
  await pass(60);
  server.up = true;
  await pass(600);
  expect(server.tries.map(({ second, lines }) => `${second} ${lines}`)).toEqual([
    '10 a',
    '25 a',
    '55 a',
    '115 a',
    '125 b',
  ]);
  expect(new Set(server.tries.map(({ id }) => id)).size).toBe(2);
  expect(outbox.count).toBe(0);
});

test('a flood keeps the latest alerts and counts the rest, also across a restart', async () => {
  const before = setUp();
  for (let count = 0; count < MAX_WAITING + 3; count++) before.add(count < 3 ? 'old' : 'x');
  before.outbox.stop();
  await before.pass(60);
  const after = setUp(structuredClone(before.outbox.waiting));
  await after.pass(60);
  expect(before.server.tries).toEqual([]);
  expect(after.server.tries).toMatchObject([{ lines: 'x'.repeat(MAX_WAITING), dropped: 3 }]);
});
