// A workstation's side of supervision: it hears a pull, and says how it stands. Trading never waits for it.
import { randomBytes } from 'node:crypto';
import { hostname } from 'node:os';
import { resolve } from 'node:path';
import type { Steps } from '../../../shared/base/steps';
import { z } from 'zod';
import { messageOf } from '../../../shared/base/errors';
import { alertsSlice, openAlerts } from '../../../shared/compliance/alerts/slice';
import {
  instrumentStatus,
  MAX_ALERTS,
  type InstrumentStatus,
  type Obligations,
  type WorkstationStatus,
} from '../../../shared/compliance/supervision/status';
import { setting } from '../../../shared/protocol/setting';
import { every } from '../../base/clock';
import type { Core } from '../../core/core';
import type { FirmDatabase } from '../../core/firm-database';
import { DatabaseUnavailableError } from '../../storage/database/errors';
import { sha256 } from '../../storage/journal/chain';
import { statusOf } from '../../trading/desk/status';
import { OrderedPull } from './ordered-pull';
import { answerPull, pullDue, reportStatus, type Identity } from './queries';

const POLL_MS = 1000;
const OBLIGATIONS_EVERY_MS = 3000;
const MAX_REASON_LENGTH = 500;

const seedSetting = setting('supervision', z.object({ seed: z.string().default('') }), { recorded: false });

/** A copy of a data folder is another workstation, so the machine and the path are part of the token. */
function identityOf({ settings }: Core): Identity {
  if (!settings.get(seedSetting).seed) settings.set(seedSetting, { seed: randomBytes(24).toString('hex') });
  const name = hostname();
  return {
    name,
    token: sha256([settings.get(seedSetting).seed, name, resolve(settings.dataDir)].join('\n')),
  };
}

function workstationStatus(core: Core): WorkstationStatus {
  const { desk, session, trader } = core;
  const { link, recording, liveQuotes } = statusOf(core);
  const quotes = desk ? [...desk.terms.keys()].flatMap((isin) => desk.liveQuotes(isin)) : [];
  const alerts = desk ? openAlerts(desk.slice(alertsSlice)).slice(-MAX_ALERTS) : [];
  return {
    trader,
    connection: session.name ?? null,
    link: { state: link.state, reason: link.reason.slice(0, MAX_REASON_LENGTH) },
    recording: { ...recording, reason: recording.reason.slice(0, MAX_REASON_LENGTH) },
    canPull: !session.unsupported.pull,
    liveQuotes: { own: quotes.filter((quote) => quote.trader === trader).length, firm: liveQuotes },
    alerts: alerts.map(({ title, updatedUs }) => ({ title, atUs: updatedUs })),
  };
}

function* obligationsOf({ desk }: Core): Steps<Obligations> {
  if (!desk) return null;
  const instruments: InstrumentStatus[] = [];
  for (const isin of desk.terms.keys()) {
    yield;
    const status = instrumentStatus(desk, isin);
    if (status) instruments.push(status);
  }
  return { date: desk.date, instruments };
}

class Reporter {
  private identity: Identity | null = null;
  private pull: OrderedPull | null = null;
  private answered = '';
  private obligationsDueMs = 0;
  private readonly running = new Map<string, Promise<void>>();

  constructor(
    private readonly core: Core,
    private readonly database: FirmDatabase,
  ) {}

  /** Each step stands alone, so that a report that fails cannot keep a pull from being heard. */
  poll(): void {
    const identity = (this.identity ??= identityOf(this.core));
    this.start("A supervisor's pull would not be heard", () => this.listen(identity));
    this.start("The supervisor's screen is not being updated", () => this.report(identity));
  }

  async close(): Promise<void> {
    const { identity, database, core } = this;
    await Promise.all(this.running.values());
    this.pull?.stop();
    if (!identity || database.state !== 'up') return;
    await this.attempt('The supervisor was not told of the close', async () => {
      await this.answer(identity);
      await reportStatus(database, identity, { status: workstationStatus(core), closed: true });
    });
  }

  private async listen(identity: Identity): Promise<void> {
    const due = await pullDue(this.database, identity);
    if (!due || due.id === this.pull?.due.id) return;
    this.pull?.stop();
    this.pull = new OrderedPull(this.core, due);
  }

  private async report(identity: Identity): Promise<void> {
    const { core, database } = this;
    const nowMs = core.clock.monotonicMs();
    const obligations =
      nowMs >= this.obligationsDueMs ? await core.turns.run(obligationsOf(core)) : undefined;
    await reportStatus(database, identity, { status: workstationStatus(core), obligations });
    if (obligations !== undefined) this.obligationsDueMs = nowMs + OBLIGATIONS_EVERY_MS;
    await this.answer(identity);
  }

  private async answer(identity: Identity): Promise<void> {
    if (!this.pull) return;
    const { due, answer } = this.pull;
    const key = `${due.id} ${answer.state}`;
    if (key !== this.answered) await answerPull(this.database, identity, due.id, answer);
    this.answered = key;
  }

  private start(failure: string, step: () => Promise<void>): void {
    if (this.running.has(failure)) return;
    this.running.set(
      failure,
      this.attempt(failure, step).finally(() => this.running.delete(failure)),
    );
  }

  /** That the database is out of reach is shown by its own indicator, and by the supervisor's screen. */
  private attempt(failure: string, step: () => Promise<void>): Promise<void> {
    return step().catch((error: unknown) => {
      const unreachable = error instanceof DatabaseUnavailableError || this.database.state !== 'up';
      if (!unreachable) this.core.warn(`${failure}: ${messageOf(error)}`);
    });
  }
}

export function workstationReportFeature(core: Core, { database }: { database: FirmDatabase }): void {
  const reporter = new Reporter(core, database);
  core.onClose(() => reporter.close());
  // A timer of its own, since a pull must be heard while an exchange of facts is slow or failing.
  core.onClose(every(core.clock, POLL_MS, () => database.state === 'up' && reporter.poll()));
}
