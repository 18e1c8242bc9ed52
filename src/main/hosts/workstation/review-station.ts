import { resolve } from 'node:path';
import { dismissWarnings, statusTopic, type StatusView } from '../../../shared/desk/api';
import type { Mode } from '../../../shared/desk/events';
import { allUnsupported } from '../../../shared/protocol/unsupported';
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
  const station = new Station({ ...options, folders, mode: commonMode(folders, wanted) });
  station.registry.publish(statusTopic, { view: () => statusOf(station), refreshMs: 500 });
  station.registry.serve(dismissWarnings, () => station.warnings.clear());
  const services = reviewServices(station);
  for (const feature of STATION_FEATURES) await feature(station, services);
  return station;
}
