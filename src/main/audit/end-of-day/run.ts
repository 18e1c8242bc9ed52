// The end of a day with nobody there: import, verify, report and send. Each step finds what is already done.
import { existsSync } from 'node:fs';
import { dirname, extname, resolve } from 'node:path';
import type { ReportFormat } from '../../../shared/audit/records/exports';
import type { Verification } from '../../../shared/audit/records/verification';
import { InputError } from '../../../shared/base/errors';
import { counted } from '../../../shared/base/words';
import type { Mode } from '../../../shared/desk/events';
import type { IsoDate } from '../../../shared/market/dates';
import type { Clock } from '../../base/clock';
import type { Progress } from '../../base/job';
import { modesIn } from '../../storage/records/modes';
import { RecordSet } from '../../storage/records/record-set';
import { complianceReport } from '../reports/compliance';
import { freePath, writeReport } from '../reports/output';
import { verifyRecords, type RecordsCheck } from '../verify/verify-records';
import { Dispatcher, type Sending, type Sent } from './dispatcher';
import { dueDays, missingDays, type DueDays } from './due-days';
import { takeInbox, type Inbox, type InboxFile } from './inbox';
import { withState, type RunState } from './state';
import { daySummary, problemsMessage, type DayHeads } from './summary';

export interface EndOfDayRequest {
  dataDir: string;
  mode: Mode;
  outputDir: string;
  format: ReportFormat;
  /** In place of the days that are due. */
  date?: IsoDate | undefined;
  inbox?: Inbox | undefined;
  /** Without it, only what the reports rest on is verified. */
  verify?: Pick<RecordsCheck, 'keys' | 'heads' | 'from'>;
  /** Without it, nothing is sent. */
  sending?: Sending | undefined;
}

export interface DayOutcome extends DayHeads {
  date: IsoDate;
  report: string;
  /** False where an earlier run's report still holds. */
  written: boolean;
  shortfall: boolean;
  verified: boolean;
  summary: string[];
  sent: Sent[];
}

/** What `end-of-day --json` prints. Outside programs read these fields: add, but never rename or remove. */
export interface EndOfDay {
  mode: Mode;
  files: InboxFile[];
  verified: boolean;
  verification: Verification | null;
  days: DayOutcome[];
  shortfall: boolean;
  /** Trading days that have closed since the last on record. */
  missingDays: IsoDate[];
  /** How word of refused files, failed verification and missing days went. */
  problemsSent: Sent[];
  notes: string[];
}

interface Surroundings {
  clock: Clock;
  progress?: Progress;
}

interface Run extends Surroundings {
  request: EndOfDayRequest;
  records: RecordSet;
  state: RunState;
  save(): Promise<void>;
  dispatcher: Dispatcher;
}

async function reportDay(run: Run, date: IsoDate): Promise<DayOutcome> {
  const { request, records, state } = run;
  const { outputDir, format } = request;
  const report = await complianceReport(records, {
    from: date,
    to: date,
    nowUs: run.clock.wallUs(),
    officerDirs: records.folders,
    onProgress: run.progress,
  });
  const earlier = state.days[date];
  const { digest, heads, lines, shortfall, message } = daySummary(report);
  const revised = earlier !== undefined && (earlier.revised || earlier.sent.length > 0);
  const day = earlier?.digest === digest ? earlier : { digest, sent: [], owed: false, report: '', revised };
  const written =
    !existsSync(day.report) ||
    dirname(day.report) !== resolve(outputDir) ||
    extname(day.report) !== `.${format}`;
  if (written) {
    day.report = resolve(freePath(request, `compliance-${date}`, `.${format}`));
    await writeReport(report, day.report);
  }
  state.days[date] = day;
  await run.save();
  return {
    date,
    report: day.report,
    written,
    shortfall,
    verified: ![...report.records, ...report.supporting, ...report.logs].some(({ fault }) => fault),
    ...heads,
    summary: lines,
    sent: await run.dispatcher.send(message(day), day),
  };
}

function chosenDays({ request: { date, dataDir }, records, state }: Run): DueDays {
  if (!date) return dueDays(records, state);
  if (!records.dates.includes(date)) throw new InputError(`${dataDir} holds no records of ${date}`);
  return { dates: [date], passedOver: [], imports: state.imports };
}

function passedOverNote(dates: readonly IsoDate[]): string[] {
  if (dates.length === 0) return [];
  const command = `bestfive report DIR --from ${dates[0]} --to ${dates.at(-1)} --out FILE`;
  return [`No daily report was written for ${counted(dates.length, 'earlier day')}. Use: ${command}`];
}

async function finish(run: Run, files: InboxFile[]): Promise<EndOfDay> {
  const { request, records, state, clock } = run;
  const { dataDir, mode, verify } = request;
  const due = chosenDays(run);
  const verification =
    verify && modesIn(dataDir).includes(mode) ? await verifyRecords([dataDir], [mode], verify) : null;
  const missing = request.date ? [] : missingDays(records, clock.wallUs());
  // First, so that a day too broken to report cannot keep the news of it back.
  const problems = problemsMessage({ mode, files, verification, missing }, clock.wallUs());
  if (problems && state.problems?.digest !== problems.id)
    state.problems = { digest: problems.id, sent: [], owed: false };
  const problemsSent = problems && state.problems ? await run.dispatcher.send(problems, state.problems) : [];
  const owed = request.sending ? records.dates.filter((date) => state.days[date]?.owed) : [];
  const days: DayOutcome[] = [];
  for (const date of [...new Set([...owed, ...due.dates])].sort()) days.push(await reportDay(run, date));
  if (!request.date) Object.assign(state, { dates: due.dates, imports: due.imports });
  await run.save();
  return {
    mode,
    files,
    verified: verification?.ok !== false && days.every((day) => day.verified),
    verification,
    days,
    shortfall: days.some((day) => day.shortfall),
    missingDays: missing,
    problemsSent,
    notes: [...passedOverNote(due.passedOver), ...records.warnings],
  };
}

export function runEndOfDay(request: EndOfDayRequest, around: Surroundings): Promise<EndOfDay> {
  return withState(request, around, async (state, save) => {
    const files = request.inbox ? await takeInbox(request.inbox, state, around.clock) : [];
    const records = new RecordSet([request.dataDir], request.mode);
    const dispatcher = new Dispatcher(request.sending, save, around);
    return finish({ ...around, request, records, state, save, dispatcher }, files);
  });
}
