// An officer whose own workstation never traded reviews the firm's days from the database.
import { join } from 'node:path';
import readWorkbook from 'read-excel-file/node';
import { expect, it } from 'vitest';
import { recordsOverview, signDayOff } from '../../src/shared/audit/records/api';
import { disconnectDatabase } from '../../src/shared/audit/people/api';
import { reviewCases, reviewDay, saveCase } from '../../src/shared/audit/review/api';
import { review } from '../main/audit/records/officer';
import { MONDAY, quotedDays } from '../main/audit/records/scripted';
import { runCommand } from '../support/run-command';
import { tempDir } from '../support/temp-dir';
import { firmOfPeople, terminalOf } from './people';
import { push } from './records';

it('reviews, follows up and signs off the days of two other workstations', async () => {
  const firm = await firmOfPeople();
  const folders = [
    await (await quotedDays({ [MONDAY]: ['09:00', '11:00'] })).close(),
    await (await quotedDays({ [MONDAY]: ['10:00', '12:00'] })).close(),
  ];
  expect((await push(firm.database.url, ...folders)).status).toBe(0);
  const { rig, sync } = await terminalOf(firm.cleo.url);
  const { database, ...shown } = await rig.call(reviewDay, { date: MONDAY });
  expect(database).toContain('the database');
  expect(await review(folders).call(reviewDay, { date: MONDAY })).toEqual({ ...shown, database: null });

  const about = { officer: 'cleo', date: MONDAY, text: '' };
  await rig.call(saveCase, {
    ...about,
    item: shown.items[0].id,
    title: 'Short',
    owner: 'tom',
    cause: null,
    state: 'open',
  });
  await rig.call(signDayOff, about);
  await sync();
  expect(await rig.call(reviewCases, {})).toMatchObject([{ owner: 'tom', steps: [{ officer: 'cleo' }] }]);
  expect((await rig.call(recordsOverview, {})).review).toMatchObject([{ verified: true, overtaken: false }]);

  const path = join(tempDir(), 'year.xlsx');
  const options = ['--year', '2022', '--out', path, '--data-dir', tempDir()];
  expect(await runCommand('self-assessment', '--database', firm.database.url, ...options)).toMatchObject({
    status: 0,
  });
  const sheets = new Map((await readWorkbook(path)).map(({ sheet, data }) => [sheet, data]));
  expect(sheets.get('Activity by month')?.[1][2]).toBe(1);
  expect(sheets.get('Cases by cause')?.[1]).toEqual(['Not known yet', 1, 1]);

  await rig.call(disconnectDatabase, {});
  expect(await rig.call(reviewDay, { date: MONDAY })).toMatchObject({ database: null });
});
