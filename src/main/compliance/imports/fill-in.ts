// What a firm brings from elsewhere: quote logs, venue reports, accepted exemptions, and its peers' figures.
// Each becomes a recorded fact, so that `bestfive report` shows what the screen does.
import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { recordPeerEdits } from '../../../shared/compliance/standings/api';
import { getOrCreate, groupBy } from '../../../shared/base/collections';
import { InputError } from '../../../shared/base/errors';
import { addDays, datesBetween, type IsoDate } from '../../../shared/market/dates';
import { brusselsInstant, type EpochUs } from '../../../shared/market/time';
import type { Exemption } from '../../../shared/obligations/exemption';
import type { LoggedChange } from '../../../shared/compliance/imports/events';
import { toLogged } from '../../../shared/compliance/imports/fill-in';
import type { VenueFigures } from '../../../shared/protocol/reports';
import type { DayRules, RuleLibrary } from '../../../shared/rulebook/day-rules';
import { listingsOn } from '../../../shared/rulebook/listing';
import type { Core } from '../../core/core';
import type { Peer } from '../files/peers';
import type { Imports } from './service';
import type { ImportedLog } from '../files/sorted-log';
import { recordExemption } from '../exemptions/exemptions';
import type { History } from '../history/history';

/** A longer entry would hold up the quotes while it is written. */
const CHANGES_PER_ENTRY = 5000;

function dayCount(count: number): string {
  return `${count} ${count === 1 ? 'day' : 'days'}`;
}

function refuseFuture(core: Core, history: History, lastDate: IsoDate, what: string): void {
  const today = core.desk?.date ?? history.openDate() ?? history.requireDate();
  if (lastDate > today)
    throw new InputError(`The ${what} reaches ${lastDate}, but the latest trading day here is ${today}`);
}

/** A log is complete for its days. Of today it cannot know more than the terminal does, nor what followed its last row. */
function coveredUntilUs({ desk }: Core, log: ImportedLog, date: IsoDate): EpochUs {
  if (desk?.date !== date) return brusselsInstant(addDays(date, 1), '00:00');
  const { nowUs, gapFromUs, phase } = desk.state;
  return Math.min(gapFromUs ?? nowUs, phase === 'closed' ? Infinity : log.toUs);
}

/** The groups in which the log has any quote. One desk's log says nothing about another desk's bonds. */
function unquotedIn(rules: DayRules, named: ReadonlySet<string>, quoted: ReadonlySet<string>): string[] {
  const groupOf = (it: DayRules['instruments'][number]): string | undefined =>
    rules.rulebook.classes[it.class]?.group;
  const groups = new Set(rules.instruments.filter(({ isin }) => named.has(isin)).map(groupOf));
  return listingsOn(rules)
    .filter(({ isin, group }) => groups.has(group) && !quoted.has(isin))
    .map(({ isin }) => isin);
}

export async function fillInLog(
  core: Core,
  history: History,
  log: ImportedLog,
  file: string,
): Promise<string> {
  refuseFuture(core, history, log.to, 'log');
  const { recorder, trader } = core;
  const quotedOn = new Map<IsoDate, Set<string>>();
  let entry: { date: IsoDate; quotes: Record<string, LoggedChange[]>; size: number } | null = null;
  const flush = async (): Promise<void> => {
    if (!entry) return;
    const { date, quotes } = entry;
    entry = null;
    const untilUs = coveredUntilUs(core, log, date);
    recorder.record({
      kind: 'logImported',
      id: date,
      date,
      file,
      trader,
      untilUs,
      rules: core.rulesFor(date, []),
      quotes,
    });
    await nextTurn();
    await recorder.caughtUp();
  };
  const add = async (date: IsoDate, isin: string, changes: LoggedChange[]): Promise<void> => {
    if (entry && (entry.date !== date || entry.size + changes.length > CHANGES_PER_ENTRY)) await flush();
    entry ??= { date, quotes: {}, size: 0 };
    entry.quotes[isin] = changes;
    entry.size += changes.length;
    getOrCreate(quotedOn, date, () => new Set()).add(isin);
  };

  for (const { date, isin, changes } of log.changes()) await add(date, isin, changes.map(toLogged));
  const named = new Set([...quotedOn.values()].flatMap((isins) => [...isins]));
  for (const date of datesBetween(log.from, log.to)) {
    for (const isin of unquotedIn(core.rulesFor(date, []), named, quotedOn.get(date) ?? new Set()))
      await add(date, isin, []);
  }
  await flush();
  await recorder.durable();
  return `${file} is recorded for ${dayCount(quotedOn.size)}. It fills the time that the terminal did not observe.`;
}

export async function takeVenueReport(
  core: Core,
  history: History,
  report: readonly (VenueFigures & { date: IsoDate })[],
  file: string,
): Promise<string> {
  const days = [...groupBy(report, (row) => row.date)].sort(([a], [b]) => a.localeCompare(b));
  const [lastDate] = days.at(-1) ?? [];
  if (!lastDate) throw new InputError('The report has no rows');
  refuseFuture(core, history, lastDate, 'report');
  for (const [date, dated] of days) {
    const rows = dated.map(({ date, ...figures }) => figures);
    core.recorder.record({ kind: 'reportImported', date, rows, file, trader: core.trader });
    await nextTurn();
  }
  await core.recorder.durable();
  return `The venue's figures for ${dayCount(days.length)} are recorded.`;
}

/** The live desk takes caps from the venue alone, so its day must wait: it would disagree with the report. */
async function takePeers(
  core: Core,
  history: History,
  peers: readonly Peer[],
  file: string,
): Promise<string> {
  const days = [...groupBy(peers, (row) => row.date)].sort(([a], [b]) => a.localeCompare(b));
  const [lastDate] = days.at(-1) ?? [];
  if (!lastDate) throw new InputError('The file has no rows');
  refuseFuture(core, history, lastDate, 'file');
  if (lastDate === core.desk?.date)
    throw new InputError(
      `The file reaches ${lastDate}, which is still on the desk. Import it on the next trading day`,
    );
  for (const [date, dated] of days) {
    const rows = dated.map(({ date, ...peer }) => peer);
    core.recorder.record({ kind: 'peersImported', date, rows, file, trader: core.trader });
    await nextTurn();
  }
  await core.recorder.durable();
  return `The other makers' spreads for ${dayCount(days.length)} are recorded.`;
}

async function takeExemptions(
  core: Core,
  history: History,
  exemptions: readonly Exemption[],
  file: string,
): Promise<string> {
  history.requireDate();
  for (const exemption of exemptions) {
    // From its content, so that importing a file twice adds nothing.
    const { date, isin, from, to } = exemption;
    const id = createHash('sha256')
      .update(JSON.stringify([date, isin, from, to]))
      .digest('hex')
      .slice(0, 16);
    recordExemption(core, `file-${id}`, 'accepted', exemption, `Imported from ${file}`);
    await nextTurn();
  }
  await core.recorder.durable();
  return `Recorded as accepted: ${exemptions.length} ${exemptions.length === 1 ? 'exemption' : 'exemptions'}.`;
}

export function fillInFeature(
  core: Core,
  { history, imports, libraryWith }: { history: History; imports: Imports; libraryWith(): RuleLibrary },
): void {
  imports.handle('quoteLog', {
    library: () => libraryWith(),
    apply: (log, { name }) => history.inOneGo(() => fillInLog(core, history, log, name)),
  });
  imports.handle('venueReport', {
    apply: (rows, { name }) => history.inOneGo(() => takeVenueReport(core, history, rows, name)),
  });
  imports.handle('peers', {
    apply: (rows, { name }) => history.inOneGo(() => takePeers(core, history, rows, name)),
  });
  imports.handle('exemptions', {
    apply: (rows, { name }) => history.inOneGo(() => takeExemptions(core, history, rows, name)),
  });
  core.registry.act(recordPeerEdits, (peers) => {
    history.requireDate();
    core.recorder.record({ kind: 'peerEdits', peers, trader: core.trader });
    return core.recorder.durable();
  });
}
