// The work of a replay that reads much of a day, and so runs on a thread of its own.
import type { ReplayMark, Revision, Supposition, Timeline, WhatIf } from '../../../shared/audit/replay/api';
import { Desk } from '../../../shared/desk/desk';
import type { DeskState } from '../../../shared/desk/state';
import { InputError } from '../../../shared/base/errors';
import { lostTime } from '../../../shared/audit/replay/lost-time';
import { whatIf } from '../../../shared/audit/replay/other-readings';
import { differsMaterially, forecastVerdictOf } from '../../../shared/compliance/verdicts/verdict';
import type { DayReader } from '../../storage/journal/reader';
import { restoreDesk, type Restored } from '../../storage/records/snapshots';
import { describeOn } from './words';
import { SLICES } from '../../../shared/app/slices';

const MARKED = ['fill', 'alert'];
/** The scrubber has far fewer pixels, and the Records screen finds the rest. */
const MAX_MARKS = 5000;

function restored(reader: DayReader, toPosition?: number): Restored {
  const found = restoreDesk(reader, { toPosition });
  if (!found) throw new InputError(`No trading was recorded on ${reader.info.date}`);
  return found;
}

let kept: { head: string; desk: Desk } | null = null;

/** Kept while the file stays as it is: a day from another version has no snapshots, and is slow to fold. */
function lastDesk(reader: DayReader): Desk {
  const { head } = reader.info;
  if (kept?.head !== head) kept = { head, desk: restored(reader).desk };
  return kept.desk;
}

function seek(reader: DayReader, position: number): { state: DeskState; position: number } {
  const found = restored(reader, position);
  return { state: found.desk.state, position: found.position };
}

function timeline(reader: DayReader): Timeline {
  const desk = lastDesk(reader);
  const marks = reader.search({ kinds: MARKED, limit: MAX_MARKS }).map(({ position, event }): ReplayMark => ({
    kind: event.kind === 'fill' ? 'fill' : 'alert',
    atUs: event.venueUs,
    position,
    isin: ('isin' in event && event.isin) || null,
    words: describeOn(desk, event),
  }));
  return { marks, lost: lostTime(desk) };
}

/** Folds from the start, since a snapshot holds what the code of its own time worked out. */
function revisions(reader: DayReader): Revision[] {
  const found: Revision[] = [];
  const open = new Map<string, Revision>();
  let desk: Desk | null = null;
  for (const { event } of reader.events()) {
    if (event.kind === 'dayOpened') desk = Desk.open(event, SLICES);
    else desk?.apply(event);
    if (event.kind !== 'verdict' || !desk) continue;
    const { isin, venueUs, verdict: seen, engine } = event;
    const earlier = open.get(isin);
    if (earlier) earlier.toUs = venueUs;
    open.delete(isin);
    const today = forecastVerdictOf(desk, isin);
    if (today && !differsMaterially(seen, today)) continue;
    const description = desk.describe(isin);
    const revision = {
      isin,
      description,
      engine,
      seen,
      today,
      fromUs: venueUs,
      toUs: Number.MAX_SAFE_INTEGER,
    };
    open.set(isin, revision);
    found.push(revision);
  }
  return found;
}

export const DAY_JOBS = {
  seek,
  timeline,
  revisions,
  whatIf: (reader: DayReader, supposition: Supposition): WhatIf => whatIf(lastDesk(reader), supposition),
};

type Jobs = typeof DAY_JOBS;
export type JobName = keyof Jobs;
export type JobInput<Name extends JobName> = Parameters<Jobs[Name]>[1];
export type JobResult<Name extends JobName> = ReturnType<Jobs[Name]>;
