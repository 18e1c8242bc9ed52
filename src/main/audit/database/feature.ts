// When a terminal sends its days to the firm's database. The work is a job on another thread, with a connection of
// its own, and nothing waits for it.
import { sendingTopic, sendRecords, type SendingView } from '../../../shared/audit/database/api';
import { InputError, messageOf } from '../../../shared/base/errors';
import { addDays } from '../../../shared/market/dates';
import { MINUTE_US } from '../../../shared/market/time';
import { RunningJobs } from '../../base/running-jobs';
import type { Core } from '../../core/core';
import type { FirmDatabase } from '../../core/firm-database';
import { closeOf } from '../../core/recorder';
import type { DatabaseAddress } from '../../storage/database/address';
import { sendingJob, type Sending } from './job';
import type { PushedDay } from './push-days';

/** A day in progress is verified whole each time that it is sent. */
const OPEN_DAY_MS = 3_600_000;
/** After a failure, and after a fact that may change the warehouse's figures. */
const AGAIN_MS = 60_000;
/** A day cannot be folded into one file while it is being read, and it will go once it is sealed anyway. */
const BEFORE_CLOSE_US = 5 * MINUTE_US;

function faultOf({ date, outcome, reason }: PushedDay): string[] {
  if (outcome === 'refused') return [`The firm's database did not take ${date}: ${reason}.`];
  return outcome === 'behind' ? [`The firm's database holds more of ${date} than this workstation has.`] : [];
}

class Sender {
  view: SendingView = { running: false, latest: null, faults: [] };
  private readonly jobs = new RunningJobs();
  private readonly warned = new Set<string>();
  private round: Promise<void> | null = null;
  /** As things stood when the last round began. A new connection has a new `access`. */
  private last: { access: DatabaseAddress; day: string; logHead: string; atMs: number } | null = null;
  private openDayDueMs = 0;
  private failed = false;
  private warehouseDue = false;

  constructor(
    private readonly core: Core,
    private readonly database: FirmDatabase,
  ) {}

  poll(): void {
    const { access } = this.database;
    if (this.round || !access) return;
    const { last, core } = this;
    const nowMs = core.clock.monotonicMs();
    const all = last?.access !== access || last.day !== this.day || nowMs >= this.openDayDueMs;
    const waited = nowMs - (last?.atMs ?? 0) >= AGAIN_MS;
    if (all || (waited && this.failed)) this.start(access, this.isClosing ? 'sealed' : 'all');
    else if (waited && (this.warehouseDue || last.logHead !== core.firmLog.head)) this.start(access, 'none');
  }

  async sendNow(): Promise<void> {
    while (this.round) await this.round;
    const { access, fault } = this.database;
    if (!access) throw new InputError(fault ?? "Connect to the firm's database first");
    this.start(access, 'all');
    await this.round;
  }

  async close(): Promise<void> {
    await this.jobs.close();
    await this.round;
  }

  private get day(): string {
    return `${this.core.desk?.date} ${this.core.recorder.sealed}`;
  }

  private get isClosing(): boolean {
    const { desk, recorder } = this.core;
    return desk !== null && !recorder.sealed && desk.state.nowUs > closeOf(desk) - BEFORE_CLOSE_US;
  }

  private start(access: DatabaseAddress, days: Sending['days']): void {
    const atMs = this.core.clock.monotonicMs();
    this.last = { access, day: this.day, logHead: this.core.firmLog.head, atMs };
    if (days !== 'none') this.openDayDueMs = atMs + OPEN_DAY_MS;
    this.view = { ...this.view, running: true };
    this.round = this.send(access, days)
      .then(
        (news) => this.finish(false, news),
        (error: unknown) => {
          if (!(error instanceof InputError)) console.error(error);
          this.finish(true, {
            faults: [`The records were not sent, and will be tried again. ${messageOf(error)}`],
          });
        },
      )
      .finally(() => (this.round = null));
  }

  private async send(address: DatabaseAddress, days: Sending['days']): Promise<Partial<SendingView>> {
    const { dataDir, mode, desk, recorder } = this.core;
    const now = desk && { date: desk.date, atUs: recorder.sealed ? null : desk.state.nowUs };
    const openDate = now?.atUs === null ? addDays(now.date, 1) : now?.date;
    // If the journal has failed it says so itself, and what it did write can still go.
    await Promise.allSettled([recorder.durable()]);
    const { pushed, warehouseDue } = await this.jobs.run(sendingJob, {
      address,
      dataDir,
      mode,
      openDate,
      days,
    });
    this.warehouseDue = warehouseDue;
    if (days === 'none') return {};
    const faults = pushed.flatMap(faultOf);
    for (const fault of faults.filter((it) => !this.warned.has(it))) this.core.warn(fault);
    for (const fault of faults) this.warned.add(fault);
    const refused = pushed.some((day) => day.date === now?.date && faultOf(day).length > 0);
    return refused || days === 'sealed' ? { faults } : { faults, latest: now };
  }

  private finish(failed: boolean, news: Partial<SendingView>): void {
    this.failed = failed;
    this.view = { ...this.view, ...news, running: false };
  }
}

export function sendingFeature(core: Core, { database }: { database: FirmDatabase }): void {
  const sender = new Sender(core, database);
  const stop = database.polled.on(() => sender.poll());
  core.onClose(() => {
    stop();
    return sender.close();
  });
  core.registry.publish(sendingTopic, { view: () => sender.view, revision: () => sender.view });
  core.registry.serve(sendRecords, () => sender.sendNow());
}
