// Changes to the rules: validated, previewed, recorded, and applied to the day on the desk while it is open.
import { isDeepStrictEqual } from 'node:util';
import * as api from '../../../shared/compliance/rule-changes/api';
import type { IsoDate } from '../../../shared/market/dates';
import type { InstrumentList } from '../../../shared/market/instrument';
import { BUILT_IN_RULES, rulesOn, type RuleLibrary } from '../../../shared/rulebook/day-rules';
import { datedChangeOf } from '../../../shared/compliance/rule-changes/drafts';
import type { DatedChange } from '../../../shared/compliance/rule-changes/library';
import {
  assignmentEffects,
  changeWords,
  firstDayOf,
  joinedGroup,
  overruledMarks,
  startOf,
} from '../../../shared/compliance/rule-changes/preview';
import { stalenessNotices } from '../../../shared/compliance/rule-changes/staleness';
import type { Core } from '../../core/core';
import type { Imports } from '../imports/service';
import type { History } from '../history/history';
import { firstOpenDate, followRules, openDesk } from './today';

const MOST_LISTED_AT_ONCE = 200;

/** The practice venue knows only the built-in market and instruments until it is told of others. */
function tellPracticeVenue({ desk, mode, session }: Core): void {
  if (!desk || mode !== 'practice') return;
  const builtIn = new Set(BUILT_IN_RULES.lists.flatMap((list) => list.instruments.map(({ isin }) => isin)));
  const others = [...desk.terms.values()]
    .map(({ listing }) => listing.instrument)
    .filter(({ isin }) => !builtIn.has(isin));
  const own = desk.state.rules.rulebooks.filter(
    (it) => !BUILT_IN_RULES.rulebooks.some(({ market }) => market === it.market),
  );
  const markets = own.length > 0 ? { markets: own } : {};
  for (let at = 0; at < others.length; at += MOST_LISTED_AT_ONCE)
    session.control({
      action: 'listInstruments',
      instruments: others.slice(at, at + MOST_LISTED_AT_ONCE),
      ...markets,
    });
}

function watchDay(core: Core): void {
  const warnIfStale = (): void => {
    if (core.mode !== 'live' || !core.desk) return;
    for (const notice of stalenessNotices(core.desk.state.rules, core.facts.ruleChanges)) core.warn(notice);
  };
  core.recorder.recorded.on(({ kind }) => {
    if (kind === 'snapshot' || kind === 'rulesChanged') tellPracticeVenue(core);
    if (kind === 'dayOpened') warnIfStale();
  });
}

interface Services {
  history: History;
  imports: Imports;
  /** The firm's rules, as they would be with these further changes. */
  libraryWith(...more: DatedChange[]): RuleLibrary;
}

export function ruleChangesFeature(core: Core, { history, imports, libraryWith }: Services): void {
  const { registry, recorder } = core;
  watchDay(core);
  followRules(core);

  const openDate = (): IsoDate => firstOpenDate(core) ?? history.requireDate();
  const rescoresToday = (dated: DatedChange): boolean => {
    const date = openDesk(core)?.date;
    return (
      date !== undefined &&
      !isDeepStrictEqual(rulesOn(libraryWith(), date), rulesOn(libraryWith(dated), date))
    );
  };

  registry.serve(api.previewRuleChange, async ({ draft }) => {
    const open = openDate();
    const dated = datedChangeOf(draft, libraryWith(), open);
    const fromOpen = { ...dated, from: open };
    return {
      words: changeWords(dated.change),
      firstDay: firstDayOf(fromOpen),
      reachesBackTo: startOf(dated) < open ? startOf(dated) : null,
      rescoresToday: rescoresToday(dated),
      effects: [
        ...joinedGroup(libraryWith(), dated),
        ...assignmentEffects(libraryWith(), fromOpen),
        ...overruledMarks(core.facts.ruleChanges, dated),
      ],
      days:
        dated.change.type === 'newIssue' || dated.change.type === 'passMark'
          ? []
          : await history.read('preview', dated.change),
    };
  });
  registry.act(api.changeRules, async ({ draft, reason }) => {
    // While a day's file is being opened or sealed, a change would land on another day than it was checked for.
    await recorder.caughtUp();
    const { from, change } = datedChangeOf(draft, libraryWith(), openDate());
    imports.recordChange({ kind: 'ruleChange', from, body: { change, reason } });
    await recorder.durable();
  });

  const waitingLists = (): InstrumentList[] | null => imports.waiting?.lists ?? null;
  registry.publish(api.waitingListsTopic, { view: waitingLists, revision: waitingLists });
  registry.serve(api.discardWaitingLists, () => (imports.waiting = null));
}
