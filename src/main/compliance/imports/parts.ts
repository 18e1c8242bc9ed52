// The facts that a checked file becomes in the firm log.
import { createHash } from 'node:crypto';
import type { Draft } from '../../../shared/audit/firm-log/fact';
import { groupBy } from '../../../shared/base/collections';
import type { LoggedChange } from '../../../shared/compliance/imports/events';
import { toLogged } from '../../../shared/compliance/imports/fill-in';
import type { IsoDate } from '../../../shared/market/dates';
import type { Exemption } from '../../../shared/obligations/exemption';
import { readBlocks } from '../files/sorted-log';
import type { Content } from './kinds';
import type { LogDay } from './log-days';

/** Lists become a change to the rules, which has a preview and a reason of its own. */
export type Evidence = Exclude<Content, { type: 'instruments' }>;

/** A longer fact would hold up the quotes while the desk takes it in. */
const CHANGES_PER_FACT = 5000;

function* dayParts(
  { date, untilUs, blocks, unquoted }: LogDay,
  { sortedFd, venues }: Extract<Evidence, { type: 'quotes' }>,
): Generator<Draft> {
  const about = { untilUs, ...(venues && { venues }) };
  let quotes: Record<string, LoggedChange[]> = Object.fromEntries(unquoted.map((isin) => [isin, []]));
  let size = 0;
  for (const { isin, changes } of readBlocks(sortedFd, blocks)) {
    if (size > 0 && size + changes.length > CHANGES_PER_FACT) {
      yield { kind: 'quotes', from: date, body: { ...about, quotes } };
      [quotes, size] = [{}, 0];
    }
    quotes[isin] = changes.map(toLogged);
    size += changes.length;
  }
  yield { kind: 'quotes', from: date, body: { ...about, quotes } };
}

function byDay<Row extends { date: IsoDate }>(rows: readonly Row[]): [IsoDate, Omit<Row, 'date'>[]][] {
  return Array.from(
    groupBy(rows, ({ date }) => date),
    ([day, own]) => [day, own.map(({ date, ...rest }) => rest)],
  );
}

/** From its content, so that an exemption that is in two files is one exemption. */
function exemptionId({ date, isin, from, to }: Exemption): string {
  const hash = createHash('sha256').update(JSON.stringify([date, isin, from, to]));
  return `file-${hash.digest('hex').slice(0, 16)}`;
}

export function* partsOf(content: Evidence, name: string): Generator<Draft> {
  switch (content.type) {
    case 'quotes':
      for (const day of content.days) yield* dayParts(day, content);
      return;
    case 'venue-report':
      for (const [from, rows] of byDay(content.rows)) yield { kind: 'venueReport', from, body: { rows } };
      return;
    case 'peers':
      for (const [from, rows] of byDay(content.rows)) yield { kind: 'peers', from, body: { rows } };
      return;
    case 'positions':
      for (const { date, ...body } of content.rows) yield { kind: 'openingPosition', from: date, body };
      return;
    case 'exemptions':
      for (const exemption of content.rows) {
        const id = exemptionId(exemption);
        const note = `Imported from ${name}`;
        yield { kind: 'exemption', from: exemption.date, body: { id, state: 'accepted', exemption, note } };
      }
  }
}
