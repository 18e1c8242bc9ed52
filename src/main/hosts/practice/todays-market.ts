// The practice market of a first start: today's bonds in five countries, with a simulated past.
// Its lists and terms are facts in the practice firm log, which live records never read.
import type { Author, Draft } from '../../../shared/audit/firm-log/fact';
import type { Facts } from '../../../shared/audit/firm-log/facts';
import { messageOf } from '../../../shared/base/errors';
import type { RuleChange } from '../../../shared/compliance/rule-changes/events';
import { addDays, datesBetween, quarterOf, type IsoDate, type Period } from '../../../shared/market/dates';
import type { InstrumentList } from '../../../shared/market/instrument';
import { terminalDate, terminalInstant } from '../../../shared/market/time';
import { calendarOf, classesIn, groupIn } from '../../../shared/rulebook/classes';
import { BUILT_IN_RULES, rulebooksOn } from '../../../shared/rulebook/day-rules';
import { isTradingDay } from '../../../shared/rulebook/trading-days';
import { EARLIEST_DAY, practiceList, SIMULATED_LIST } from '../../../venue/simulation/issuance';
import { practiceFees, practiceMarkets, practicePassMarks } from '../../../venue/simulation/practice-rules';
import { CancelledError } from '../../base/job';
import { RunningJobs } from '../../base/running-jobs';
import type { Core } from '../../core/core';
import { lacksPastQuarter, pastQuarterJob } from './past-quarter';

/** The past reaches back this far, and then to the start of that quarter, so that no period has a hole. */
const PAST_DAYS = 60;
/** Starts the id of each list's fact. The first of them holds from the first day. */
const LIST_ID = 'practice-list-';
const REASON = 'Simulated, for practice only';

/** The latest day on which all the practice markets trade, so that the first screen lacks none of them. */
export function latestTradingDay(today: IsoDate): IsoDate {
  // A clock that is years behind must not list bonds that are yet to be issued.
  let date = today < EARLIEST_DAY ? EARLIEST_DAY : today;
  const classes = classesIn([...rulebooksOn(BUILT_IN_RULES, date), ...practiceMarkets(date)]);
  while (!classes.every((it) => calendarOf(it).isBusinessDay(date))) date = addDays(date, -1);
  return date;
}

/** Undefined where practice began on a date that was asked for, or on the built-in list. */
export function firstDayOfTodaysMarket(facts: Facts): IsoDate | undefined {
  return facts.all.find(({ id }) => id.startsWith(LIST_ID))?.from;
}

function pastStart(firstDay: IsoDate): IsoDate {
  return quarterOf(addDays(firstDay, -PAST_DAYS)).first;
}

/** From the quarter of `from` to the one after that of `to`, which a period's outlook and the next day may need. */
function quartersFor(from: IsoDate, to: IsoDate): Period[] {
  const quarters = [quarterOf(from)];
  for (let last = quarterOf(from); last.first <= to;)
    quarters.push((last = quarterOf(addDays(last.last, 1))));
  return quarters;
}

function listsOf(facts: Facts): InstrumentList[] {
  return facts.ruleChanges.flatMap(({ change }) => (change.type === 'lists' ? change.lists : []));
}

/** A group for which the user has given a list is the user's from then on. */
function listsFor(facts: Facts, quarters: Period[]): InstrumentList[] {
  const rulebooks = [...facts.library().rulebooks, ...practiceMarkets(EARLIEST_DAY)];
  const users = listsOf(facts).filter(({ source }) => source !== SIMULATED_LIST);
  const taken = new Set(users.flatMap((list) => list.instruments.map((it) => groupIn(rulebooks, it.class))));
  return quarters.map(practiceList).flatMap((list) => {
    const instruments = list.instruments.filter((it) => !taken.has(groupIn(rulebooks, it.class)));
    return instruments.length > 0 ? { ...list, instruments } : [];
  });
}

function draftOf(from: IsoDate, change: RuleChange, id?: string): Draft {
  return { kind: 'ruleChange', from, body: { change, reason: REASON }, id };
}

function listId({ validFrom }: InstrumentList): string {
  return LIST_ID + validFrom;
}

export function openingFacts(facts: Facts, firstDay: IsoDate): Draft[] {
  const from = pastStart(firstDay);
  const { rulebooks } = facts.library();
  const markets = practiceMarkets(from).filter(({ market }) => !rulebooks.some((it) => it.market === market));
  const lists = listsFor(facts, quartersFor(from, firstDay));
  return [
    ...markets.map((rulebook) => draftOf(from, { type: 'rulebook', rulebook })),
    ...practicePassMarks(firstDay).map((change) => draftOf(from, change)),
    ...practiceFees(firstDay).map((body): Draft => ({ kind: 'fees', from, body })),
    ...lists.map((list) => draftOf(firstDay, { type: 'lists', lists: [list] }, listId(list))),
  ];
}

/** The lists that `date` and the quarter after it lack. One that was withdrawn is not issued again. */
export function newIssues(facts: Facts, date: IsoDate): Draft[] {
  if (!firstDayOfTodaysMarket(facts)) return [];
  return listsFor(facts, quartersFor(date, date))
    .filter((list) => !facts.get(listId(list)))
    .map((list) => draftOf(date, { type: 'lists', lists: [list] }, listId(list)));
}

/** Dated before that day's trading, so that its replay knows the facts. */
export function venueAuthor(recordedUs: number, date: IsoDate): Author {
  return { author: 'Practice venue', recordedUs, venueUs: terminalInstant(date, '00:00') };
}

/** Does nothing where a start that was cut short has done it. */
export function beginTodaysMarket({ firmLog, clock }: Core): void {
  if (firmLog.fault || firstDayOfTodaysMarket(firmLog.facts)) return;
  const firstDay = latestTradingDay(terminalDate(clock.wallUs()));
  firmLog.append(venueAuthor(clock.wallUs(), firstDay), ...openingFacts(firmLog.facts, firstDay));
}

export function supplyPast(core: Core, seed: number, firstDay: IsoDate): void {
  if (core.firmLog.fault || !lacksPastQuarter(core.facts)) return;
  const jobs = new RunningJobs();
  core.onClose(() => jobs.close());
  // Not before the first screen has what it needs.
  const stop = core.recorder.recorded.on(({ kind }) => {
    if (kind !== 'snapshot') return;
    stop();
    const library = core.facts.library();
    const past = datesBetween(pastStart(firstDay), addDays(firstDay, -1));
    const dates = past.filter((date) => isTradingDay(date, library));
    const author = venueAuthor(core.clock.wallUs(), firstDay);
    const write = (): Promise<void> =>
      jobs.run(pastQuarterJob, { dataDir: core.dataDir, author, seed, dates });
    core.inBackground(
      Promise.resolve(core.host.firstScreen)
        .then(write)
        .catch((error: unknown) => {
          if (!(error instanceof CancelledError))
            core.warn(
              `The simulated past was not written, and the next start tries again: ${messageOf(error)}`,
            );
        }),
    );
  });
}

/** Keeps the lists a quarter ahead. The venue starts on `date`. */
export function keepIssuing(core: Core, date: IsoDate): void {
  // The keeper of the firm log has told the user of a fault.
  if (core.firmLog.fault) return;
  const due = newIssues(core.facts, date);
  if (due.length > 0) core.firmLog.append(venueAuthor(core.clock.wallUs(), date), ...due);
  core.recorder.recorded.on((event) => {
    if (event.kind !== 'dayOpened') return;
    const drafts = newIssues(core.facts, event.rules.date);
    if (drafts.length === 0) return;
    core.inBackground(
      core.logWriter
        .append(venueAuthor(core.clock.wallUs(), event.rules.date), ...drafts)
        .catch((error: unknown) =>
          core.warn(`Next quarter's practice list was not issued: ${messageOf(error)}`),
        ),
    );
  });
}
