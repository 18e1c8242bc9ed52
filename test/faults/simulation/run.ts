// Runs the simulation for many seeds: `--seeds 1000` or `--seconds 60`, and `--from N` to start at another seed.
// `--over fix` puts a FIX gateway between the terminal and the venue.
import { Command, Option } from 'commander';
import { wholeNumber } from '../../../src/main/hosts/workstation/start-options';
import { groupBy, sum } from '../../../src/shared/base/collections';
import { messageOf } from '../../../src/shared/base/errors';
import { PROTOCOLS, simulate, type Outcome, type ProtocolName } from './simulation';

const count = wholeNumber(1, 2 ** 31 - 1);
const { from, seeds, seconds, over } = new Command('simulation')
  .option('--from <seed>', 'the first seed', count, 1)
  .option('--seeds <n>', 'how many seeds to run (default: 100, unless --seconds is given)', count)
  .option('--seconds <n>', 'start no seed after this long', count)
  .addOption(new Option('--over <protocol>', 'the link').choices(Object.keys(PROTOCOLS)).default('websocket'))
  .parse()
  .opts<{ from: number; seeds?: number; seconds?: number; over: ProtocolName }>();

async function main() {
  const lastSeed = from + (seeds ?? (seconds ? Infinity : 100)) - 1;
  const endMs = performance.now() + (seconds ?? Infinity) * 1000;
  const outcomes: Outcome[] = [];
  let seed = from;
  for (; seed <= lastSeed && performance.now() < endMs; seed++) {
    try {
      outcomes.push(await simulate(seed, over));
    } catch (error) {
      console.error(`${messageOf(error)}\nRepeat it with --over ${over} --from ${seed} --seeds 1`);
      process.exitCode = 1;
    }
    if (seed % 100 === 0) console.error(`at seed ${seed}`);
  }
  const total = (key: Exclude<keyof Outcome, 'faults'>) => sum(outcomes, (outcome) => outcome[key]);
  const faults = groupBy(
    outcomes.flatMap((outcome) => outcome.faults),
    (fault) => fault,
  );
  console.log(
    `Seeds ${from} to ${seed - 1}: ${outcomes.length} passed, ${seed - from - outcomes.length} failed.`,
  );
  console.log(
    `Faults: ${Array.from(faults, ([fault, { length }]) => `${fault} ${length}`)
      .sort()
      .join(', ')}.`,
  );
  console.log(
    `${total('commands')} commands, ${total('fills')} fills, ${total('entries')} acknowledged entries, ` +
      `${(total('quotedUs') / 3600e6).toFixed(1)} quoted hours.`,
  );
}

// A seed that waits for ever leaves Node nothing to do, and it would exit as if all had passed.
const stuck = () => {
  console.error('A seed never ended.');
  process.exitCode = 1;
};
process.once('beforeExit', stuck);
void main().then(() => process.off('beforeExit', stuck));
