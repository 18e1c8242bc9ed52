// Keeps the alerts that have not gone yet across a restart.
import { existsSync, readFileSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { z } from 'zod';
import { messageOf } from '../../../shared/base/errors';
import { checkedJson } from '../../../shared/protocol/parse';
import type { Station } from '../../core/station';
import { STATE_FOLDER } from '../end-of-day/state';
import { writeWhole } from '../reports/output';
import { waitingSchema } from './outbox';

const empty = waitingSchema.default(() => ({ tried: null, next: null }));
const fileSchema = z.object({ mail: empty, webhook: empty });

export class OutboxFile {
  /** The outboxes change this in place. */
  readonly waiting = fileSchema.parse({});
  private readonly path: string;
  private writing = Promise.resolve();
  private queued = false;

  constructor(private readonly station: Pick<Station, 'dataDir' | 'mode' | 'warn'>) {
    this.path = join(station.dataDir, STATE_FOLDER, `outbox-${station.mode}.json`);
    try {
      if (existsSync(this.path)) this.waiting = checkedJson(fileSchema, readFileSync(this.path, 'utf8'));
    } catch (error) {
      station.warn(
        `The alerts that waited in ${this.path} cannot be read, and are not sent: ${messageOf(error)}`,
      );
    }
  }

  save(): void {
    if (this.queued) return;
    this.queued = true;
    this.writing = this.writing
      .then(async () => {
        this.queued = false;
        await mkdir(dirname(this.path), { recursive: true });
        await writeWhole(this.path, [JSON.stringify(this.waiting)]);
      })
      .catch((error: unknown) =>
        this.station.warn(`Unsent alerts would not survive a restart: ${messageOf(error)}`),
      );
  }

  saved(): Promise<void> {
    return this.writing;
  }
}
