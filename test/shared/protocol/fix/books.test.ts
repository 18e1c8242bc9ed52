import { expect, test } from 'vitest';
import { Books } from '../../../../src/shared/protocol/fix/books';
import { STANDARD_TAGS } from '../../../../src/shared/protocol/fix/dialect';
import { parseFix } from '../../../../src/shared/protocol/fix/message';

const OLO = 'BE0000352618';
const SIZE = '271=5000000';

/** The bids after the increments, or the fault. The snapshot has 95, 94 and 93, which `name` may give ids or positions. */
function bidsAfter(name: (rank: number) => string, ...increments: string[]): string {
  let fault = '';
  const books = new Books({
    tags: STANDARD_TAGS,
    quotedIn: () => 'price',
    onFault: (_, reason) => (fault = reason),
  });
  const entries = [1, 2, 3].map((rank) => `269=0|270=${96 - rank}|${SIZE}${name(rank)}`);
  books.read(parseFix(`8=FIX.4.4|35=W|48=${OLO}|268=3|${entries.join('|')}|`), 1);
  books.read(parseFix(`8=FIX.4.4|35=X|48=${OLO}|268=${increments.length}|${increments.join('|')}|`), 2);
  const [book] = books.all(2);
  return fault || (book.kind === 'book' ? book.bids.map((level) => level.join('x')).join(' ') : '');
}

test.each([
  [['279=1|278=n|280=e1|270=95.5'], '95.5x5 94x5 93x5'],
  [['279=1|278=n|280=e1|270=95.5', '279=2|278=n'], '94x5 93x5'],
  [['279=1|278=e3|270=96|271=1000000'], '96x1 95x5 94x5'],
  [[`279=0|269=0|278=n|280=e1|270=95|${SIZE}`], '95x10 94x5 93x5'],
  [['279=1|278=e1|276=I'], '94x5 93x5'],
  [['279=0|269=J'], ''],
  [[`279=1|269=0|278=n|280=gone|270=95|${SIZE}`], 'it changes an entry (278, 280) that is not in the book'],
])('by id, %j gives %s', (increments, bids) => {
  expect(bidsAfter((rank) => `|278=e${rank}`, ...increments)).toBe(bids);
});

test.each([
  [[`279=1|269=0|290=1|270=95.5|${SIZE}`], '95.5x5 94x5 93x5'],
  [['279=1|269=0|1023=2|271=1000000'], '95x5 94x1 93x5'],
  [[`279=0|269=0|290=1|270=96|${SIZE}`, '279=2|269=0|290=3'], '96x5 95x5 93x5'],
  [['279=2|269=0|290=1', '279=2|269=0|290=1'], '93x5'],
  [['279=3|269=0|1023=2'], '93x5'],
  [['279=4|269=0|1023=2'], '95x5'],
  [[`279=5|269=0|1023=3|270=92|${SIZE}`], '95x5 94x5 92x5'],
  [['279=2|269=0|290=1|270=94'], 'it deletes position 1 at another price than the book has there'],
  [[`279=1|269=0|290=5|270=90|${SIZE}`], 'it changes position 5, which is empty'],
])('by position, %j gives %s', (increments, bids) => {
  expect(bidsAfter((rank) => `|290=${rank}`, ...increments)).toBe(bids);
});

test.each([
  ['279=1|269=0|270=94|271=1000000', '95x5 94x1 93x5'],
  [`279=1|269=0|270=94.5|${SIZE}`, 'it changes a price that is not in the book, and gives no id or position'],
  [`279=0|269=0|270=0.01|423=9|${SIZE}`, 'the instrument is quoted in price, but tag 270 is not (423)'],
])('by price, %s gives %s', (increment, bids) => {
  expect(bidsAfter(() => '', increment)).toBe(bids);
});
