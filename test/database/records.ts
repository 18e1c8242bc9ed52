import { expect } from 'vitest';
import { runCommand } from '../support/run-command';
import { query } from './support';

export async function push(url: string, ...args: string[]) {
  const result = await runCommand('database', 'push', ...args, '--database', url, '--json');
  const days: { date: string; outcome: string; reason: string | null }[] = result.out
    ? JSON.parse(result.out).days
    : [];
  return { ...result, days, outcomes: days.map(({ outcome }) => outcome) };
}

export async function reportOf(...args: string[]) {
  const { status, out, err } = await runCommand('report', ...args, '--json');
  expect(status, err).toBe(0);
  const report = JSON.parse(out);
  // The one thing that differs is what each calls a workstation.
  return { ...report, notes: report.notes.map((note: string) => note.replace(/Those in .* are used/, '')) };
}

export async function expectSameReport(url: string, folders: string[], ...args: string[]) {
  const report = await reportOf('--database', url, ...args);
  expect(report).toEqual(await reportOf(...folders, ...args));
  return report;
}

/** How many rows each table has. */
export async function contentsOf(url: string) {
  const tables = await query<{ name: string }>(
    url,
    "SELECT tablename::text AS name FROM pg_tables WHERE schemaname = 'bestfive' ORDER BY 1",
  );
  const counts = tables.map(({ name }) => `(SELECT count(*) FROM bestfive.${name}) AS ${name}`);
  const [row] = await query<Record<string, number>>(url, `SELECT ${counts.join(', ')}`);
  return row;
}
