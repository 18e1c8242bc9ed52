import { EventEmitter } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { pullOnBug } from '../../../src/main/hosts/workstation/bugs';
import { hit } from '../../support/counterparty';
import { faultyRig, statusOf } from '../../support/faulty-rig';
import { atVenue, collect, OLO, quoteByHand } from '../../support/quoting';

test("a bug in a feature loses none of the venue's reports, is shown, and has the quotes pulled once", async () => {
  const { rig, sent } = await faultyRig();
  const process = new EventEmitter();
  const { queueMicrotask } = globalThis;
  vi.stubGlobal('queueMicrotask', (task: () => void) =>
    queueMicrotask(() => {
      try {
        task();
      } catch (error) {
        process.emit('uncaughtException', error);
      }
    }),
  );
  const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => void (vi.unstubAllGlobals(), logged.mockRestore()));
  pullOnBug(rig.core, process);
  await quoteByHand(rig, '95.05', '95.15');
  rig.core.recorder.recorded.on(({ kind }) => {
    if (kind === 'fill' || kind === 'pull') throw new TypeError('a slip');
  });
  const quotes = collect(rig, 'quote');

  await hit(rig, { isin: OLO, side: 'sell', limit: '95', size: '5' });
  expect(quotes.map(({ cause }) => cause)).toEqual(['filled', 'pulled']);
  expect([sent.map(({ kind }) => kind), atVenue(rig), logged.mock.calls.length]).toEqual([
    ['enterQuote', 'pull'],
    [],
    1,
  ]);
  expect(statusOf(rig).warnings).toEqual([
    expect.stringContaining('Internal error: a slip'),
    'Your quotes were pulled because of an internal error.',
  ]);
});
