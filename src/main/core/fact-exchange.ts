// Runs the exchange of facts with the firm's database whenever either side has changed. It may take long, as after a
// large import, so the connection's own poll never waits for it.
import { InputError, messageOf } from '../../shared/base/errors';
import { runJob } from '../base/job';
import { backOffMs } from '../connectivity/session/back-off';
import type { DatabaseAddress } from '../storage/database/address';
import { exchangeJob } from '../storage/database/exchange';
import type { FirmLog } from '../storage/firm-log/firm-log';
import type { Station } from './station';

/** What a poll sees of the database. */
export interface DatabaseMark {
  position: number;
  roles: string;
}

export class FactExchange {
  fault: string | null = null;
  /** In a row. */
  failures = 0;
  /** Never rejects. */
  running: Promise<void> | null = null;
  private level: (DatabaseMark & { head: string | null }) | null = null;
  private retryAtMs = 0;
  private readonly warned = new Set<string>();

  /** `refresh` makes `log` take in what another thread has written. */
  constructor(
    private readonly station: Station,
    private readonly log: FirmLog,
    private readonly refresh: () => unknown,
  ) {}

  /** For a new connection: the database may have been restored from a backup. */
  forget(): void {
    this.level = this.fault = null;
    this.hurry();
  }

  hurry(): void {
    this.retryAtMs = 0;
  }

  startIfDue(address: DatabaseAddress, now: DatabaseMark, signal: AbortSignal): void {
    const { level, log, station } = this;
    const isLevel = level?.head === log.head && level.position === now.position && level.roles === now.roles;
    if (this.running || (isLevel && !this.fault) || station.clock.monotonicMs() < this.retryAtMs) return;
    this.running = this.run(address, now.roles, signal)
      .catch((error: unknown) => {
        if (signal.aborted) return;
        if (!(error instanceof InputError)) console.error(error);
        this.fault = messageOf(error);
        this.retryAtMs = station.clock.monotonicMs() + backOffMs(this.failures++);
      })
      .then(() => void (this.running = null));
  }

  private async run(address: DatabaseAddress, roles: string, signal: AbortSignal): Promise<void> {
    const { station, warned } = this;
    const { dataDir, mode } = this.log;
    const times = { recordedUs: station.clock.wallUs(), venueUs: station.desk?.state.nowUs };
    const { warnings, ...level } = await runJob(exchangeJob, { dataDir, mode, address, times }, { signal });
    if (level.head !== this.log.head) await this.refresh();
    for (const text of warnings.filter((it) => !warned.has(it))) station.warn(text);
    for (const text of warnings) warned.add(text);
    signal.throwIfAborted();
    this.level = { ...level, roles };
    this.fault = null;
    this.failures = 0;
  }
}
