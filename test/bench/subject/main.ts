// Runs one task at a time for the benchmark. A task that fails ends the process, with its cause.
import * as baselines from './baselines';
import * as records from './records';
import * as terminal from './terminal';

const TASKS = { ...baselines, ...records, ...terminal };
export type Tasks = typeof TASKS;

process.on('message', async ({ name, args }) => process.send({ result: await TASKS[name](...args) }));
process.on('disconnect', () => process.exit());
