// Keeps what SQL cannot work out up to date for the warehouse's views: the firm's figures, and the control events
// of its log. Both come from the records that the database holds, by the route that a report takes.
import { controlsOfFacts } from '../../../shared/audit/review/fact-controls';
import { InputError } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import { terminalDate } from '../../../shared/market/time';
import { evaluationOf } from '../../../shared/obligations/first-results';
import type { Connection, WaitLimits } from '../../storage/database/connection';
import { DatabaseRecords, FACTS_WITHOUT_BULK } from '../../storage/database/database-records';
import { DatabaseUnavailableError } from '../../storage/database/errors';
import { FirmDay } from '../../storage/records/firm-day';
import type { RecordSet } from '../../storage/records/record-set';
import { CancelledError } from '../../base/job';
import { readableFact, type FactRow } from '../../storage/database/facts';
import { Facts } from '../../../shared/audit/firm-log/facts';

interface WarehouseOptions {
  /** Later days are left as they are. */
  before?: IsoDate;
  /** Leaves the figures to whoever is working on them already, as ten terminals would after one import. */
  unlessBusy?: boolean;
  limits?: Partial<WaitLimits>;
  tick?(): void;
}

/** One day that cannot be scored, such as one with no rulebook, must not hold up the others. */
function figuresOn(records: RecordSet, date: IsoDate): { json: string; fault: string | null } {
  try {
    const days = new FirmDay(records, date, { withIdle: true }).figures();
    return { json: JSON.stringify(evaluationOf(days, { from: date, to: date }).schemeDays), fault: null };
  } catch (error) {
    const isStopped = error instanceof DatabaseUnavailableError || error instanceof CancelledError;
    if (isStopped || !(error instanceof InputError)) throw error;
    return { json: '[]', fault: error.message };
  }
}

async function addControlEvents(connection: Connection): Promise<void> {
  const facts = Facts.merge(
    (await connection.query<FactRow>(...FACTS_WITHOUT_BULK)).flatMap((row) => readableFact(row) ?? []),
  );
  const rows = await connection.query<{ id: string }>(
    'SELECT id FROM bestfive.control_events WHERE id IN (SELECT id FROM bestfive.facts)',
  );
  const held = new Set(rows.map(({ id }) => id));
  const events = controlsOfFacts(facts, ({ id, venueUs }) => (held.has(id) ? null : terminalDate(venueUs)));
  if (events.length > 0)
    await connection.query('SELECT bestfive.take_control_events($1)', [
      events.map((it) => JSON.stringify(it)),
    ]);
}

/** Returns a warning for each cause that kept days from being scored, or null where it was busy. */
export async function refreshWarehouse(
  connection: Connection,
  { before = '9999-12-31', tick, unlessBusy, limits = {} }: WarehouseOptions = {},
): Promise<string[] | null> {
  await addControlEvents(connection);
  // It is held until the connection ends.
  const lock = "SELECT WHERE pg_try_advisory_lock(hashtext('bestfive.figures'))";
  if ((await connection.query(lock)).length === 0 && unlessBusy) return null;
  // Read before the records are, so that figures are never older than the basis that they claim.
  const due = await connection.query<{ date: IsoDate; basis: string }>(
    `SELECT date, basis FROM bestfive.day_bases bases WHERE date < $1
       AND NOT EXISTS (SELECT FROM bestfive.figures WHERE date = bases.date AND basis = bases.basis)
     ORDER BY date DESC`,
    [before],
  );
  if (due.length === 0) return [];
  return DatabaseRecords.using(connection.address, { ...limits, tick }, async (records) => {
    const unscored: string[] = [];
    for (const { date, basis } of due) {
      tick?.();
      const { json, fault } = figuresOn(records, date);
      if (fault) unscored.push(`${date}: ${fault}`);
      await connection.query(
        `INSERT INTO bestfive.figures (date, basis, scheme_days, fault)
         VALUES ($1, $2, bestfive.as_jsonb($3), $4) ON CONFLICT DO NOTHING`,
        [date, basis, json, fault],
      );
    }
    const others = unscored.length > 1 ? `, nor for ${unscored.length - 1} earlier days` : '';
    return unscored.slice(0, 1).map((latest) => `The warehouse has no figures for ${latest}${others}`);
  });
}
