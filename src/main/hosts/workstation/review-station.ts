import { resolve } from 'node:path';
import { Facts } from '../../../shared/audit/firm-log/facts';
import { dismissWarnings, statusTopic, type StatusView } from '../../../shared/desk/api';
import type { Mode } from '../../../shared/desk/events';
import { allUnsupported } from '../../../shared/protocol/unsupported';
import { runJob } from '../../base/job';
import { periodsJob, type ReaderOutput } from '../../compliance/history/job';
import { Station, type StationOptions } from '../../core/station';
import { STATION_FEATURES } from '../wiring/features';
import { commonMode } from '../../storage/records/record-set';
import { reviewServices } from '../wiring/services';

const OFFLINE = 'A review has no link to a venue';

function statusOf(station: Station): StatusView {
  return {
    mode: 'review',
    trader: station.trader,
    link: { state: 'down', reason: OFFLINE, roundTripMs: null },
    recording: { state: 'off', reason: 'The records under review are never changed' },
    practice: null,
    unsupported: allUnsupported(OFFLINE),
    liveQuotes: 0,
    pull: null,
    noAnswer: null,
    warnings: [...station.warnings],
  };
}

/** A terminal with no venue and no journal, for reading folders of records. */
export async function openReview(
  options: Omit<StationOptions, 'mode'>,
  named: readonly string[],
  wanted?: Mode,
): Promise<Station> {
  const folders = named.map((folder) => resolve(folder));
  const mode = commonMode(folders, wanted);
  const question = { folders, mode, dataDir: options.dataDir, asOf: undefined, input: undefined };
  const facts = (await runJob(periodsJob, {
    ...question,
    name: 'standingFacts',
  })) as ReaderOutput<'standingFacts'>;
  const station = new Station({ ...options, folders, mode, facts: Facts.merge(facts) });
  station.registry.publish(statusTopic, { view: () => statusOf(station), refreshMs: 500 });
  station.registry.serve(dismissWarnings, () => station.warnings.clear());
  const services = reviewServices(station);
  await services.history.listed;
  for (const feature of STATION_FEATURES) await feature(station, services);
  return station;
}
