import { expect, it } from 'vitest';
import { shownColumns, type ColumnSize } from '../../../src/renderer/features/desk/sheet/column-choice';

const ALL: ColumnSize[] = [
  { id: 'position', widthEm: 5, shown: 'onRequest' },
  { id: 'market', widthEm: 10, shown: 'usually' },
  { id: 'binds', widthEm: 5, shown: 'ifRoom', rank: 2 },
  { id: 'spread', widthEm: 5, shown: 'ifRoom', rank: 1 },
  { id: 'next', widthEm: 10, shown: 'always' },
];

it.each([
  [{}, 30, 'market binds spread next'],
  [{}, 29, 'market spread next'],
  [{}, 5, 'market next'],
  [{ position: true }, 30, 'position market spread next'],
  [{ binds: true }, 5, 'market binds next'],
  [{ market: false, spread: false }, 100, 'binds next'],
  [{ next: false, fromALaterVersion: true }, 20, 'market next'],
])('with %j in %i em shows %s', (chosen, roomEm, ids) => {
  expect(shownColumns(ALL, chosen, roomEm).map(({ id }) => id)).toEqual(ids.split(' '));
});
