// A folder with every kind of file that a figure or a sign-off can rest on.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import {
  recordsJob,
  type AnswerOf,
  type ParamsOf,
  type RequestName,
} from '../../../../src/main/audit/records/job';
import { FirmLog } from '../../../../src/main/storage/firm-log/firm-log';
import { liftFiles } from '../../../../src/main/storage/records/open-firm-log';
import { RecordSet } from '../../../../src/main/storage/records/record-set';
import type { DeskEvent } from '../../../../src/shared/desk/events';
import { tempDir } from '../../../support/temp-dir';
import { openJournal, START_US } from '../../storage/journal/support';
import { AUTHOR, BILL, exemption, MONDAY, TUESDAY, WEDNESDAY, workstation } from '../records/scripted';

export const THURSDAY = '2022-03-17';

/** As the Records screen asks. */
export async function ask<Name extends RequestName>(dataDir: string, name: Name, params: ParamsOf<Name>) {
  const scope = {
    folders: [dataDir],
    mode: 'practice',
    dataDir,
    outputDir: dataDir,
    nowUs: START_US,
  } as const;
  return (await recordsJob.run({ name, scope, params }, () => {})) as AnswerOf<Name>;
}

export function copyOf(folder: string) {
  const copy = tempDir();
  cpSync(folder, copy, { recursive: true });
  return copy;
}

/** In the journal that released versions kept for officers. */
async function writeOldNote(dataDir: string) {
  const keys = [new RecordSet([dataDir], 'practice').files[0].info.fingerprint];
  const { journal } = await openJournal(join(dataDir, 'review'));
  await journal.useDay(MONDAY);
  const note = { kind: 'note', date: TUESDAY, text: 'Looked at', entry: null, officer: 'Officer', keys };
  journal.append({ ...note, venueUs: START_US, localUs: START_US } as unknown as DeskEvent);
  await journal.close();
}

/** Monday is signed off, and its exemption lies in Wednesday's file. Thursday is not sealed. */
export async function writeFolder(dataDir = tempDir()) {
  const peers = ['A', 'B', 'C'].map((participant) => ({ isin: BILL, participant, spread: '4' }));
  const imported = new FirmLog(dataDir, 'practice').beginImport({ author: 'T1', recordedUs: START_US });
  imported.add({ kind: 'peers', from: MONDAY, body: { rows: peers } });
  imported.commit({ from: MONDAY, body: { type: 'peers', file: 'peers.csv', to: MONDAY, rows: 3 } });

  const desk = await workstation(dataDir);
  for (const date of [MONDAY, TUESDAY, WEDNESDAY, THURSDAY]) {
    await desk.open(date);
    // Enough rows for a mark of the chain.
    for (let n = 0; n < (date === THURSDAY ? 260 : 3); n++) desk.quote('09:00');
    desk.receive('09:10', { kind: 'book', isin: BILL, bids: [['-0.55', '100']], asks: [] });
    const trade = { isin: BILL, side: 'buy', price: '-0.55', size: '25', tradeId: `t-${date}`, quoteId: 'q' };
    desk.report('09:30', { kind: 'fill', ...trade, passive: true, marketMaking: true, ...AUTHOR });
    if (date === WEDNESDAY) desk.record(exemption(MONDAY, 'accepted'));
    desk.withdraw('12:00');
    if (date !== THURSDAY) await desk.seal([{ isin: BILL, quotedSeconds: '10800' }]);
  }
  await desk.close();
  await writeOldNote(dataDir);
  await liftFiles(new FirmLog(dataDir, 'practice'), { author: 'Bestfive', recordedUs: START_US });
  await ask(dataDir, 'signOff', { officer: 'Officer', date: MONDAY, text: 'Agreed' });
  return dataDir;
}
