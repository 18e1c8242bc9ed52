// Writes a day until it is killed, and prints each position that is safely on disk.
import { systemClock } from '../../../../src/main/base/clock';
import { Journal } from '../../../../src/main/storage/journal/journal';
import { inThreadPort } from '../../../../src/main/storage/journal/port';

async function main() {
  const [dataDir, date] = process.argv.slice(2);
  const quiet = { onHealth() {}, onWarning() {} };
  const journal = await Journal.open({
    dataDir,
    mode: 'practice',
    clock: systemClock,
    port: inThreadPort(),
    ...quiet,
  });
  await journal.useDay(date);
  // It also ends by itself, should the test that started it be gone.
  for (let n = 1; n < 200_000; n++) {
    journal.append({ kind: n % 3 ? 'started' : 'confirmed', venueUs: n, localUs: n });
    if (n % 100 !== 1) continue;
    await journal.durable();
    console.log(n);
    await new Promise(setImmediate);
  }
}

void main();
