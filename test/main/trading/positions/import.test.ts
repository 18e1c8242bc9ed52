import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readPositions } from '../../../../src/main/compliance/files/positions';
import { importFile } from '../../../../src/main/compliance/imports/import-file';
import { withdraw } from '../../../../src/main/compliance/imports/list';
import { openingOf, scopeOf } from '../../../../src/main/compliance/imports/scope';
import { Facts } from '../../../../src/shared/audit/firm-log/facts';
import { terminalInstant, HOUR_US } from '../../../../src/shared/market/time';
import { enterOpeningPosition } from '../../../../src/shared/trading/positions/api';
import { holdingOf } from '../../../../src/shared/trading/positions/position';
import { hit } from '../../../support/counterparty';
import { libraryOf } from '../../../support/library';
import { emptyMarket, OLO, quoteByHand, STRIP } from '../../../support/quoting';
import { tempDir } from '../../../support/temp-dir';

const library = libraryOf([OLO, STRIP]);
const { limits } = Facts.merge();

function fileOf(text: string) {
  const path = join(tempDir(), 'positions.csv');
  writeFileSync(path, text);
  return path;
}

function read(text: string, date = '2022-03-15', time = '07:00') {
  const opening = openingOf(scopeOf(library, limits, 'live', null, terminalInstant(date, time)));
  return readPositions(fileOf(text), {}, { ...opening, marks: { [OLO]: 95e6 } });
}

it.each([
  `isin,nominal,price\n${OLO},-12.5,95.25`,
  `ISIN;Net position (EUR);Avg price\n${OLO};-12.500.000,00;95,2500001`,
  `As of,Security,Long/Short,Quantity (000s),Average cost\n2022-03-14,${OLO},Short,12500,95.25`,
])('reads a short position from %j', (text) => {
  expect(read(text)).toEqual([{ date: '2022-03-15', isin: OLO, nominal: '-12.5', price: '95.25' }]);
});

it.each([
  [`${OLO},-12500000,95,,2022-03-15`, 'looks like currency units'],
  [`${OLO},5,0.62,long,2022-03-15`, 'not a yield'],
  [`${OLO},5,9.5,long,2022-03-15`, "far from the market's"],
  [`${OLO},5,,long,2022-03-15`, 'empty'],
  [`${OLO},-5,95,long,2022-03-15`, 'cannot be negative'],
  [`${OLO},5,95,,2022-03-15`, 'neither long nor short'],
  [`${OLO},5,95,long,2022-03-11`, 'cannot open 2022-03-15'],
  [`${OLO},5,95,long,2022-03-15\n${OLO},5,95,long,2022-03-15`, 'one net position'],
  ['DE0001102580,5,95,long,2022-03-15', 'not on the instrument list'],
])('refuses %j', (rows, cause) => {
  expect(() => read(`isin,nominal,price,side,date\n${rows}`)).toThrow(cause);
});

it('reads billions and odd lots in currency units, and never takes an odd lot for millions', () => {
  const text = `isin,nominal (EUR),price\n${OLO},1500000000,95\n${STRIP},900,94`;
  expect(() => read(text)).toThrow('900 could be millions or currency units');
  const opening = openingOf(scopeOf(library, limits, 'live', null, terminalInstant('2022-03-15', '07:00')));
  const rows = readPositions(fileOf(text), { sizes: 'units' }, opening);
  expect(rows.map(({ nominal }) => nominal)).toEqual(['1500', '0.0009']);
});

it("opens the next trading day after the close, so that the day's trades are not counted twice", () => {
  const [row] = read(`date,isin,nominal,price\n2022-03-18,${OLO},5,95`, '2022-03-18', '19:00');
  expect(row?.date).toBe('2022-03-21');
});

it("replaces the opening under the day's trades, and a withdrawal restores what stood before", async () => {
  const rig = await emptyMarket([OLO, STRIP]);
  const { core } = rig;
  async function add(text: string) {
    const scope = scopeOf(library, limits, 'practice', rig.desk, 0);
    const target = { log: core.firmLog, author: core.author, scope, openDate: scope.today };
    const result = importFile(target, 'positions', fileOf(`isin,nominal,price\n${text}`));
    await rig.settle();
    return result;
  }
  const held = () => [OLO, STRIP].map((isin) => holdingOf(rig.desk, isin).nominal / 1e6);
  await quoteByHand(rig, '95.00', '95.10');
  await hit(rig, { isin: OLO, side: 'sell', limit: '95.00', size: '10' });
  await rig.call(enterOpeningPosition, { isin: OLO, nominal: '3', price: '95' });

  const rows = `${OLO},-25,96\n${STRIP},40,94`;
  const { id } = await add(rows);
  expect(held()).toEqual([-15, 40]);
  expect((await add(rows)).duplicate).toBe(true);
  withdraw(core.firmLog, core.author, id, 'Wrong book');
  await rig.settle();
  expect(held()).toEqual([13, 0]);

  const again = await add(rows);
  await rig.finishDay(9 * HOUR_US);
  await rig.nextDay();
  expect(held()).toEqual([-15, 40]);
  expect(() => withdraw(core.firmLog, core.author, again.id, 'Too late')).toThrow('carried into later days');
});
