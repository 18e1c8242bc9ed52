import { expect, it, onTestFinished } from 'vitest';
import { ManualClock } from '../../../../src/main/base/clock';
import { openReview } from '../../../../src/main/hosts/workstation/review-station';
import { SettingsStore } from '../../../../src/main/storage/settings-store';
import { controlReplay, openReplay, replayTopic } from '../../../../src/shared/audit/replay/api';
import { Signal } from '../../../../src/main/base/signal';
import { monitorTopic, type MonitorView } from '../../../../src/shared/desk/api';
import { terminalInstant } from '../../../../src/shared/market/time';
import { BUILT_IN_RULES, rulesOn } from '../../../../src/shared/rulebook/day-rules';
import { runCommand } from '../../../support/run-command';
import { tempDir } from '../../../support/temp-dir';
import { BILL, billOf, exemption, HOUR, MONDAY, quotedDays, TUESDAY, workstation } from './scripted';
import type { LocalEvent } from '../../../../src/shared/desk/events';
import { evaluationOf } from '../../../../src/shared/obligations/first-results';

function logFrom(time: string): LocalEvent & { kind: 'logImported' } {
  return {
    kind: 'logImported',
    id: MONDAY,
    date: MONDAY,
    file: 'f.csv',
    trader: 'T1',
    untilUs: terminalInstant(MONDAY, '23:00'),
    rules: rulesOn(BUILT_IN_RULES, MONDAY),
    quotes: { [BILL]: [[terminalInstant(MONDAY, time), 'q', true, [-550_000, 1e8], [-600_000, 1e8]]] },
  };
}

it('fills from a log only what no workstation observed, in either order', async () => {
  const withGap = async (from: string, to: string) => {
    const desk = await workstation();
    await desk.open(MONDAY);
    desk.receive(from, { kind: 'confirmed' });
    desk.receive(to, { kind: 'gap', reason: 'Lost' });
    desk.snapshot(to);
    await desk.seal();
    return desk;
  };
  const [first, second] = [await withGap('10:00', '12:00'), await withGap('11:00', '15:00')];
  first.record(logFrom('09:00'));
  const folders = [await first.close(), await second.close()];
  expect(billOf(folders).days).toMatchObject([
    { quotedSeconds: HOUR, source: 'import', coverage: 'complete' },
  ]);
  expect(billOf(folders.toReversed())).toEqual(billOf(folders));
});

it("gives a month's ratio first on its settled days, then as a range", async () => {
  const desk = await quotedDays({ [MONDAY]: ['09:00', '14:00'], [TUESDAY]: ['09:00', '14:00'] });
  const { out } = await runCommand(
    'report',
    await desk.close(),
    '--from',
    '2022-03-14',
    '--to',
    '2022-03-17',
  );
  // The bill is all that is left of its group, and two of the four days have no records.
  expect(out).toMatch(/DK-DKT +4 \(partial, gaps\) +100\.0% on 2 +50\.0% to 100\.0%/);
});

it('ends a replay on the figures of the report, and says so', async () => {
  const desk = await quotedDays({ [MONDAY]: ['09:00', '12:00'] });
  desk.record(exemption(MONDAY, 'accepted'));
  const folders = [await desk.close(), await (await quotedDays({ [MONDAY]: ['11:00', '14:00'] })).close()];
  const dataDir = tempDir();
  const review = await openReview(
    { dataDir, clock: new ManualClock(), settings: new SettingsStore(dataDir) },
    folders,
  );
  onTestFinished(() => review.close());
  const { registry } = review;
  const client = { replay: null, closed: new Signal() };
  const call = ({ name }: { name: string }, params: object) =>
    registry.handlers.get(name)?.(params, registry.contextOf(client));
  const view = ({ name }: { name: string }, key = '') =>
    registry.providers.get(name)?.view(registry.contextOf(client), key);

  await call(openReplay, { date: MONDAY, atUs: terminalInstant(MONDAY, '23:00') });
  expect(view(replayTopic)).toMatchObject({ hindsight: true });
  const shown = () => (view(monitorTopic, BILL) as MonitorView).schemes.map(({ figures }) => figures);
  expect(evaluationOf(shown(), { from: shown()[0].date, to: shown()[0].date }).days).toEqual([
    billOf(folders).days[0],
  ]);
  expect(billOf(folders).days[0]?.quotedSeconds).toBe(3.5 * HOUR);

  await call(controlReplay, { action: 'goTo', time: '17:00' });
  expect(view(replayTopic)).toMatchObject({ hindsight: false });
  expect(shown()[0].quotedSeconds).toBe(3 * HOUR);
});

it("takes no quote from a log that was taken off the day's desk", async () => {
  const desk = await workstation();
  await desk.open(MONDAY);
  desk.receive('10:00', { kind: 'confirmed' });
  desk.receive('12:00', { kind: 'gap', reason: 'Lost' });
  desk.snapshot('12:00');
  // `fact` marks the copy of an import in the firm log, which no longer has it in force.
  desk.record({ ...logFrom('11:00'), untilUs: terminalInstant(MONDAY, '12:00'), fact: 'gone' });
  desk.record({ kind: 'importsCleared', date: MONDAY, facts: ['gone'], fact: 'gone' });
  await desk.seal();
  desk.record(logFrom('09:00'));
  expect(billOf([await desk.close()]).days).toMatchObject([{ quotedSeconds: 2 * HOUR, source: 'import' }]);
});
