// The firm log for the thread that trades: a pull must not wait behind a disk, so a job reads and writes for it.
import type { Author, Draft, Fact } from '../../../shared/audit/firm-log/fact';
import { InputError } from '../../../shared/base/errors';
import type { Mode } from '../../../shared/desk/events';
import { runJob, type Job } from '../../base/job';
import { FirmLog } from './firm-log';
import { readChain, type Known, type Reading } from './reading';
import { BusyLogError, firmLogPath } from './table';

const ACTS = {
  append: (log: FirmLog, author: Author, drafts: Draft[]) =>
    log.append(author, ...drafts).map(({ id }) => id),
  withdraw: (log: FirmLog, author: Author, id: string, reason: string) =>
    void log.withdraw(author, id, reason),
  restart: (log: FirmLog, author: Author) => log.restart(author),
  load: (log: FirmLog, ids: string[]) =>
    ids.flatMap((id) => log.facts.get(id) ?? []).map((fact) => ({ ...fact })),
};
type Acts = typeof ACTS;
type ArgumentsOf<Name extends keyof Acts> = Acts[Name] extends (log: FirmLog, ...rest: infer Rest) => unknown
  ? Rest
  : never;

interface Request {
  dataDir: string;
  mode: Mode;
  known: Known;
  /** The heads that the asking thread knows the log to have had, so that the job sees the same loss. */
  expected: string[];
  act?: { name: keyof Acts; args: unknown[] };
}

/** `reading` is null where another program was writing. What that writes comes with the next look. */
export const firmLogJob: Job<Request, { result: unknown; reading: Reading | null }> = {
  entry: 'firm-log',
  run({ dataDir, mode, known, expected, act }) {
    const perform = act && (ACTS[act.name] as (log: FirmLog, ...args: unknown[]) => unknown);
    const result = act && perform?.(new FirmLog(dataDir, mode, expected), ...act.args);
    try {
      return { result, reading: readChain(firmLogPath(dataDir, mode), mode, known, act ? undefined : 0) };
    } catch (error) {
      if (error instanceof BusyLogError && !act) return { result, reading: null };
      throw error;
    }
  },
};

/** One request at a time, in the order asked. When one resolves, `log` holds what it wrote. */
export class OffThreadLog {
  private turn: Promise<unknown> = Promise.resolve();

  constructor(private readonly log: FirmLog) {}

  /** False where it could not be read just now. */
  async refresh(): Promise<boolean> {
    return (await this.ask()).reading !== null;
  }

  async append(author: Author, ...drafts: Draft[]): Promise<Fact[]> {
    if (this.log.fault) throw new InputError(this.log.fault);
    return (await this.act('append', author, drafts)).flatMap((id) => this.log.facts.get(id) ?? []);
  }

  withdraw(author: Author, id: string, reason: string): Promise<void> {
    return this.act('withdraw', author, id, reason);
  }

  restart(author: Author): Promise<void> {
    return this.act('restart', author);
  }

  /** These facts with their bodies in memory. */
  load(facts: readonly Fact[]): Promise<Fact[]> {
    return this.act(
      'load',
      facts.map(({ id }) => id),
    );
  }

  /** Never rejects: a failure has gone to whoever asked. */
  idle(): Promise<unknown> {
    return this.turn;
  }

  private async act<Name extends keyof Acts>(
    name: Name,
    ...args: ArgumentsOf<Name>
  ): Promise<ReturnType<Acts[Name]>> {
    return (await this.ask({ name, args })).result as ReturnType<Acts[Name]>;
  }

  private ask(act?: Request['act']): Promise<{ result: unknown; reading: Reading | null }> {
    const { log } = this;
    const run = (asked?: Request['act']): ReturnType<OffThreadLog['ask']> => {
      const { dataDir, mode, count, head, expectedHeads: expected } = log;
      return runJob(firmLogJob, { dataDir, mode, known: { count, head }, expected, act: asked });
    };
    const answer = this.turn.then(async () => {
      const { result, reading: first } = await run(act);
      let reading = first;
      while (reading && !log.takeIn(reading)) ({ reading } = await run());
      return { result, reading };
    });
    this.turn = Promise.allSettled([answer]);
    return answer;
  }
}
