// The work on sealed days.
import { closeSync, fsyncSync, openSync, writeSync } from 'node:fs';
import { systemClock as clock } from '../../../src/main/base/clock';
import { Turns } from '../../../src/main/base/turns';
import { Journal } from '../../../src/main/storage/journal/journal';
import { verifyDays, verifyJob } from '../../../src/main/storage/journal/verify-job';
import { evaluateRecords } from '../../../src/main/storage/records/evaluate-records';
import { eventsOfKinds, withDay } from '../../../src/main/storage/records/reading';
import { RecordSet } from '../../../src/main/storage/records/record-set';
import { restoreDesk } from '../../../src/main/storage/records/snapshots';
import { obligationsSummary, sealedSummary, writeSummary } from '../../../src/main/storage/records/summary';
import { DayThread } from '../../../src/main/audit/replay/day-thread';
import { Player } from '../../../src/main/audit/replay/player';
import { Desk } from '../../../src/shared/desk/desk';
import { terminalInstant } from '../../../src/shared/market/time';
import { timed } from './timed';
import { SLICES } from '../../../src/shared/app/slices';

const LINES_A_WRITE = 4096;

export function writeJsonLines(dayPath: string, path: string) {
  const fd = openSync(path, 'w');
  const lines: string[] = [];
  withDay(dayPath, (reader) => {
    for (const { event } of reader.events())
      if (lines.push(`${JSON.stringify(event)}\n`) === LINES_A_WRITE) writeSync(fd, lines.splice(0).join(''));
  });
  writeSync(fd, lines.join(''));
  // Or the system would still be writing them while the fold is measured.
  fsyncSync(fd);
  closeSync(fd);
}

/** The result is the position of the last event. */
export function foldFromStart(dayPath: string, untilUs?: number) {
  return timed(() =>
    withDay(dayPath, (reader) => {
      const toPosition = untilUs && reader.positionAt(untilUs);
      return restoreDesk(reader, { useSnapshots: false, toPosition }).position;
    }),
  );
}

/** Milliseconds for each, as a replay that is already open seeks: on its thread, and with the desk sent back. */
export async function seek(dayPath: string, instantsUs: number[]) {
  const thread = new DayThread(dayPath);
  const player = new Player(thread, new Turns(clock));
  await player.seek(0);
  const times: number[] = [];
  for (const atUs of instantsUs) times.push((await timed(() => player.seek(atUs))).ms);
  await thread.close();
  return times;
}

export function report(dataDir: string, refold?: 'all') {
  return timed(() => evaluateRecords(new RecordSet([dataDir], 'practice'), { refold }).days);
}

/** The same file so many times over, side by side or one after another. */
export function verifyMany(path: string, date: string, count: number, inTurn: boolean) {
  const days = Array.from({ length: count }, () => ({ path, date, mode: 'practice' as const, heads: [] }));
  return timed(() => (inTurn ? verifyJob.run(days, () => {}) : verifyDays(days)));
}

/** Seals a file for each date with the usual day's summary, which is all that a report reads of a sealed day. */
export async function repeatSummary(dayPath: string, dataDir: string, dates: string[]) {
  const [[opened], usual] = withDay(
    dayPath,
    (reader) => [eventsOfKinds(reader, ['dayOpened']), sealedSummary(reader, obligationsSummary)] as const,
  );
  const fail = (reason: string) => {
    throw new Error(reason);
  };
  const journal = await Journal.open({ dataDir, mode: 'practice', clock, onHealth: fail, onWarning: fail });
  for (const date of dates) {
    const rules = { ...opened.rules, date };
    const event = { ...opened, rules, venueUs: terminalInstant(date, '08:00') };
    const unobserved = [{ fromUs: terminalInstant(date, '17:30'), toUs: Infinity }];
    const instruments = new Map(Array.from(usual.instruments, ([isin, it]) => [isin, { ...it, unobserved }]));
    await journal.useDay(date);
    journal.append(event);
    writeSummary(journal, Desk.open(event, SLICES), {
      ...obligationsSummary,
      of: () => ({ ...usual, rules, instruments }),
    });
    await journal.seal({ late: false });
  }
  await journal.close();
}
