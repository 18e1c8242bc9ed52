// The SQL of resources/database/200-supervision.sql, as a terminal uses it.
import type { z } from 'zod';
import type { PullAnswer } from '../../../shared/compliance/supervision/api';
import {
  obligationsSchema,
  statusSchema,
  type Obligations,
  type WorkstationStatus,
} from '../../../shared/compliance/supervision/status';
import type { FirmReading, OrderedPull, Reported } from '../../../shared/compliance/supervision/view';
import { checkedJson } from '../../../shared/protocol/parse';
import { InputError } from '../../../shared/base/errors';
import type { Sql } from '../../storage/database/connection';
import { storable } from '../../storage/database/facts';

export interface Identity {
  token: string;
  name: string;
}

export interface DuePull {
  id: number;
  login: string;
}

interface Report {
  status: WorkstationStatus;
  /** Left out where they are as last reported. */
  obligations?: Obligations | undefined;
  closed?: boolean;
}

export async function reportStatus(sql: Sql, { token, name }: Identity, report: Report): Promise<void> {
  const { status, obligations, closed = false } = report;
  const values = [token, name, JSON.stringify(status), JSON.stringify(obligations) ?? null, closed];
  await sql.query('SELECT bestfive.report_status($1, $2, $3, $4, $5)', values);
}

export async function pullDue(sql: Sql, { token }: Identity): Promise<DuePull | undefined> {
  return (await sql.query<DuePull>('SELECT id, login FROM bestfive.pull_due($1)', [token]))[0];
}

export async function answerPull(
  sql: Sql,
  { token }: Identity,
  pull: number,
  answer: PullAnswer,
): Promise<void> {
  const values = [token, pull, answer.state, answer.quotes, storable(answer.words.slice(0, 500))];
  await sql.query('SELECT bestfive.answer_pull($1, $2, $3, $4, $5)', values);
}

export async function orderPull(sql: Sql): Promise<void> {
  await sql.query('SELECT bestfive.pull_firm()');
}

export async function forgetWorkstation(sql: Sql, id: string): Promise<void> {
  await sql.query('SELECT bestfive.remove_workstation($1)', [id]);
}

/** One workstation's report that cannot be read must not blank the others. */
function readable<Value>(schema: z.ZodType<Value>, text: string | null): Value | null {
  try {
    return text === null ? null : checkedJson(schema, text);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

const READ_FIRM = `
  WITH latest AS (SELECT * FROM bestfive.pulls WHERE lapses_at > now() - interval '1 day' ORDER BY id DESC LIMIT 1)
  SELECT
    (SELECT json_build_object('by', login, 'atUs', (extract(epoch FROM ordered_at) * 1e6)::bigint,
       'leftMs', extract(epoch FROM lapses_at - now()) * 1000, 'workstations', workstations) FROM latest) AS pull,
    (SELECT coalesce(json_agg(it), '[]') FROM (
       SELECT id, name, login, closed, status, obligations, extract(epoch FROM now() - reported_at) * 1000 AS "ageMs",
         (SELECT json_build_object('state', state, 'quotes', quotes, 'words', words) FROM bestfive.pull_answers
          WHERE pull = (SELECT id FROM latest) AND workstation = workstations.id
          ORDER BY state = 'confirmed' DESC, answered_at DESC LIMIT 1) AS answer
       FROM bestfive.workstations) it) AS workstations`;

type Row = Omit<Reported, 'status' | 'obligations'> & { status: string; obligations: string | null };

/** Keeps what it has parsed, since obligations change less often than they are read. */
export class FirmReader {
  private parsed = new Map<string | null, Obligations>();

  async read(sql: Sql): Promise<FirmReading> {
    const [firm] = await sql.query<{ pull: OrderedPull | null; workstations: Row[] }>(READ_FIRM);
    const rows = firm?.workstations ?? [];
    this.parsed = new Map(
      rows.map(({ obligations: text }) => [text, this.parsed.get(text) ?? readable(obligationsSchema, text)]),
    );
    return {
      pull: firm?.pull ?? null,
      workstations: rows.map((row) => ({
        ...row,
        status: readable(statusSchema, row.status),
        obligations: this.parsed.get(row.obligations) ?? null,
      })),
    };
  }
}
