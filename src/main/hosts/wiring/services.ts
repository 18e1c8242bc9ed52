// The services that features share. Each is built once, here, and passed to the features that need it.
import { withChange, type DatedChange } from '../../../shared/compliance/rule-changes/library';
import type { RuleLibrary } from '../../../shared/rulebook/day-rules';
import { History } from '../../compliance/history/history';
import { Imports } from '../../compliance/imports/service';
import { firstOpenDate } from '../../compliance/rule-changes/today';
import type { Core } from '../../core/core';
import type { Station } from '../../core/station';
import { MessageRate } from '../../trading/risk/message-rate';
import { FirmDatabase } from '../../core/firm-database';
import { FirmLog } from '../../storage/firm-log/firm-log';

export interface StationServices {
  history: History;
  database: FirmDatabase;
}

export interface Services extends StationServices {
  imports: Imports;
  /** The limit counts the commands, and automatic quoting paces itself by the same count. */
  messageRate: MessageRate;
  /** The firm's rules, as they would be with these further changes. */
  libraryWith(...more: DatedChange[]): RuleLibrary;
}

export function reviewServices(station: Station): StationServices {
  // The officer's own log. No quote waits on this thread, so it is read here.
  const log = new FirmLog(station.dataDir, station.mode);
  const database = new FirmDatabase(station, log, () => log.refresh());
  database.polled.on(() => log.refresh());
  return { history: new History(station), database };
}

export function terminalServices(core: Core, builtIn: RuleLibrary): Services {
  const { recorder } = core;
  const history = new History(core, {
    written: () => recorder.durable(),
    openDate: () => firstOpenDate(core),
  });
  recorder.recorded.on((event) => history.hear(event));
  core.firmLog.changed.on((facts) => history.hearFacts(facts));
  const libraryWith: Services['libraryWith'] = (...more) =>
    more.reduce(withChange, core.facts.library(undefined, builtIn));
  return {
    history,
    database: new FirmDatabase(core, core.firmLog, () => core.logWriter.refresh()),
    imports: new Imports(core, libraryWith),
    messageRate: new MessageRate(core),
    libraryWith,
  };
}
