// The work of a replay that reads much of a day, and so runs on a thread of its own.
import { isDeepStrictEqual } from 'node:util';
import type { ReplayMark, Revision, Supposition, Timeline, WhatIf } from '../../../shared/audit/replay/api';
import { Desk } from '../../../shared/desk/desk';
import { InputError } from '../../../shared/base/errors';
import { lostTime } from '../../../shared/audit/replay/lost-time';
import { differsMaterially, forecastVerdictOf } from '../../../shared/compliance/verdicts/verdict';
import { supposedRows } from '../../../shared/audit/replay/other-readings';
import type { DayReader } from '../../storage/journal/reader';
import { deskBytesOf, type DeskBytes } from '../../storage/records/snapshot-format';
import { restoreDesk, type Restored } from '../../storage/records/snapshots';
import { PLAYER_JOBS } from './player-jobs';
import { describeOn } from './words';
import { SLICES } from '../../../shared/app/slices';
import type { Monitor } from '../../../shared/desk/monitor';
import type { Mode } from '../../../shared/desk/events';
import { FirmDay } from '../../storage/records/firm-day';
import { RecordSet } from '../../storage/records/record-set';
import type { Source } from '../../storage/records/sources';
import { showEvidence } from '../../../shared/audit/replay/hindsight';
import { dayEvidenceOf } from '../../../shared/desk/evidence';
import { figuresOf } from '../../../shared/obligations/evidence';

const MARKED = ['fill', 'alert'];
/** The scrubber has far fewer pixels, and the Records screen finds the rest. */
const MAX_MARKS = 5000;

function restored(reader: DayReader, toPosition?: number): Restored {
  const found = restoreDesk(reader, { toPosition });
  if (!found) throw new InputError(`No trading was recorded on ${reader.info.date}`);
  return found;
}

/** The folders whose records are shown. */
export interface Firm {
  folders: readonly string[];
  mode: Mode;
}

/** A day from another version has no snapshots, and is slow to fold. The thread serves one day. */
const keptSources = new Map<string, Source>();

/** The whole day as a report has it: with every workstation, and all that was learnt since. */
function firmDay(
  reader: DayReader,
  { folders, mode }: Firm,
): { day: FirmDay; desk: Desk; monitors: Monitor[] } {
  const { date } = reader.info;
  const day = new FirmDay(new RecordSet(folders, mode), date, { keptSources });
  const desk = day.fullest?.desk;
  if (!desk) throw new InputError(`No trading was recorded on ${date}`);
  return { day, desk, monitors: day.rules.instruments.flatMap(({ isin }) => day.monitor(isin) ?? []) };
}

function seek(reader: DayReader, position: number): DeskBytes & { position: number } {
  const found = restored(reader, position);
  return { ...deskBytesOf(found.desk.state), position: found.position };
}

function timeline(reader: DayReader, firm: Firm): Timeline {
  const { day, desk, monitors } = firmDay(reader, firm);
  const marks = reader.search({ kinds: MARKED, limit: MAX_MARKS }).map(({ position, event }): ReplayMark => ({
    kind: event.kind === 'fill' ? 'fill' : 'alert',
    atUs: event.venueUs,
    position,
    isin: ('isin' in event && event.isin) || null,
    words: describeOn(desk, event),
  }));
  return {
    marks,
    lost: lostTime(monitors, Math.max(...day.sources.map((source) => source.desk.state.nowUs))),
  };
}

/** Folds from the start, since a snapshot holds what the code of its own time worked out. */
function revisions(reader: DayReader): Revision[] {
  const found: Revision[] = [];
  const open = new Map<string, Revision>();
  let desk: Desk | null = null;
  for (const { event } of reader.events()) {
    // Before the recorded verdict is folded, since one that is at risk weighs on the next.
    const today = event.kind === 'verdict' && desk ? forecastVerdictOf(desk, event.isin) : null;
    if (event.kind === 'dayOpened') desk = Desk.open(event, SLICES);
    else desk?.apply(event);
    if (event.kind !== 'verdict' || !desk) continue;
    const { isin, venueUs, verdict: seen, engine } = event;
    const earlier = open.get(isin);
    if (earlier) earlier.toUs = venueUs;
    open.delete(isin);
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

function supposing(reader: DayReader, asked: Firm & Supposition): WhatIf {
  const { day, monitors } = firmDay(reader, asked);
  return { readings: asked.readings ?? day.rules.readings, rows: supposedRows(monitors, asked) };
}

/** Null where the file's own last state gives the firm's figures. */
function hindsight(reader: DayReader, firm: Firm): DeskBytes | null {
  const { day } = firmDay(reader, firm);
  const { desk } = restored(reader);
  if (isDeepStrictEqual(dayEvidenceOf(desk).obligations.map(figuresOf), day.figures())) return null;
  showEvidence(desk, day, day.facts.exemptions);
  return deskBytesOf(desk.state);
}

export const DAY_JOBS = { ...PLAYER_JOBS, seek, timeline, revisions, supposing, hindsight };

type Jobs = typeof DAY_JOBS;
export type JobName = keyof Jobs;
export type JobInput<Name extends JobName> = Parameters<Jobs[Name]>[1];
export type JobResult<Name extends JobName> = ReturnType<Jobs[Name]>;
