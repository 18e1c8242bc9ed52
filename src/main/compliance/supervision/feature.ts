// The supervisor's screen. The database is read only while somebody is looking.
import { InputError, messageOf } from '../../../shared/base/errors';
import * as api from '../../../shared/compliance/supervision/api';
import { firmView, type FirmReading } from '../../../shared/compliance/supervision/view';
import type { FirmDatabase } from '../../core/firm-database';
import type { Station } from '../../core/station';
import { DatabaseRefusalError } from '../../storage/database/errors';
import { FirmReader, forgetWorkstation, orderPull } from './queries';

const REFRESH_MS = 1000;
/** Under the time after which a workstation is called silent, so that it is not blamed for the database. */
const LATE_AFTER_MS = api.SILENT_AFTER_MS / 2;
const NOTHING: FirmReading = { workstations: [], pull: null };

class Supervision {
  last: { reading: FirmReading; atMs: number } | null = null;
  failure: string | null = null;
  private readonly reader = new FirmReader();
  private askedMs: number | null = null;
  private lookedMs = -Infinity;

  constructor(
    private readonly station: Station,
    private readonly database: FirmDatabase,
  ) {}

  view(): api.SupervisionView | null {
    const nowMs = this.station.clock.monotonicMs();
    // What was read before the screen was last left would flash up as every workstation silent.
    if (nowMs - this.lookedMs > LATE_AFTER_MS && !this.failure) this.last = null;
    this.lookedMs = nowMs;
    const sinceMs = this.last && nowMs - this.last.atMs;
    if (sinceMs === null || sinceMs >= REFRESH_MS / 2) void this.read();
    const late = nowMs - (this.askedMs ?? nowMs) >= LATE_AFTER_MS;
    const words = this.failure ?? (late ? 'The database is not answering' : null);
    if (!this.last && !words) return null;
    return {
      ...firmView(this.last?.reading ?? NOTHING, sinceMs ?? 0),
      fault: words === null ? null : { words, seconds: sinceMs && Math.floor(sinceMs / 1000) },
    };
  }

  async read(): Promise<void> {
    if (this.askedMs !== null) return;
    const atMs = (this.askedMs = this.station.clock.monotonicMs());
    try {
      this.last = { reading: await this.reader.read(this.database), atMs };
      this.failure = null;
    } catch (error) {
      if (!(error instanceof InputError)) console.error(error);
      this.failure = (this.database.state !== 'up' && this.database.fault) || messageOf(error);
    }
    this.askedMs = null;
  }

  async pull(): Promise<void> {
    try {
      await orderPull(this.database);
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof DatabaseRefusalError) throw error;
      const words =
        'The pull may have reached nobody, since the database did not answer. Call the traders or the venue';
      throw new InputError(words, { cause: error });
    }
    void this.read();
  }
}

export function supervisionFeature(station: Station, { database }: { database: FirmDatabase }): void {
  const { registry } = station;
  const supervision = new Supervision(station, database);
  registry.publish(api.supervisionTopic, {
    view: () => supervision.view(),
    revision: () => supervision.failure ?? supervision.last,
    refreshMs: REFRESH_MS,
  });
  // Like any pull, it works from a replay too.
  registry.serve(api.pullFirm, () => supervision.pull());
  registry.act(api.removeWorkstation, async ({ id }) => {
    await forgetWorkstation(database, id);
    await supervision.read();
  });
}
