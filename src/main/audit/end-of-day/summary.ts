// What is sent at the end of a day: verdicts, counts and the chain's head, and no market data.
import { basename } from 'node:path';
import { stateInWords, type SealState, type Verification } from '../../../shared/audit/records/verification';
import { hasShortfall, reviewSummary } from '../../../shared/audit/review/review';
import { counted } from '../../../shared/base/words';
import type { Mode } from '../../../shared/desk/events';
import type { IsoDate } from '../../../shared/market/dates';
import { terminalDate, type EpochUs } from '../../../shared/market/time';
import type { Message } from '../../connectivity/notifications/message';
import { sha256 } from '../../storage/journal/chain';
import { faultsInWords, howToCheck } from '../reports/checked-words';
import type { ComplianceReport } from '../reports/compliance';
import { PRACTICE_NOTICE } from '../reports/report-words';
import type { InboxFile } from './inbox';

const MAX_LISTED = 20;

/** Those of the day file are null for a day that is known only from imports. */
export interface DayHeads {
  state: SealState | null;
  fingerprint: string | null;
  head: string | null;
  firmLogHead: string | null;
}

interface DaySummary {
  /** Changes with the day's figures, findings or head, and not with the firm log's, which any later fact moves. */
  digest: string;
  heads: DayHeads;
  lines: string[];
  shortfall: boolean;
  message(about: { report: string; revised: boolean }): Message;
}

function digestOf(...parts: unknown[]): string {
  return sha256(JSON.stringify(parts)).slice(0, 32);
}

export function daySummary(report: ComplianceReport): DaySummary {
  const { mode, firm, evaluation, dailyReview } = report;
  if (!dailyReview) throw new Error('a summary needs a report with its review');
  const date = evaluation.from;
  const day = report.records.at(-1);
  const heads = {
    state: day?.state ?? null,
    fingerprint: day?.fingerprint ?? null,
    head: day?.head ?? null,
    firmLogHead: report.logs.find(({ kind }) => kind === 'firmLog')?.head ?? null,
  };
  const faults = faultsInWords(report);
  const shortfall = hasShortfall(dailyReview);
  const unsealed =
    heads.state === 'unsealed' ? ['The day is not sealed yet, so its figures may change.'] : [];
  const lines = [...faults, ...unsealed, ...reviewSummary(dailyReview)];
  const digest = digestOf(mode, lines, heads.head, evaluation.schemeDays);
  const proof = [
    day && `Day file: ${stateInWords(day)}`,
    heads.fingerprint && `Key fingerprint: ${heads.fingerprint}`,
    heads.head && `Chain head: ${heads.head}`,
    heads.firmLogHead && `Firm log head: ${heads.firmLogHead}`,
  ].flatMap((line) => line || []);
  const about = (revised: boolean): string[] =>
    [faults.length > 0 && 'VERIFICATION FAILED', shortfall && 'shortfall', revised && 'revised'].flatMap(
      (it) => it || [],
    );
  return {
    digest,
    heads,
    lines,
    shortfall,
    message: ({ report: path, revised }) => ({
      id: digestOf(digest, revised && path),
      kind: 'summary',
      mode,
      title: [`Summary of ${date}${firm && ` for ${firm}`}`, ...about(revised)].join(', '),
      lines: [
        ...(mode === 'practice' ? [PRACTICE_NOTICE, ''] : []),
        ...lines,
        '',
        `Report: ${basename(path)}`,
        ...proof,
        howToCheck(report),
      ],
      attachment: path,
      data: { date, shortfall, ...heads },
    }),
  };
}

export function missingWords(dates: readonly IsoDate[]): string {
  const which = dates.length > 1 ? `${dates[0]} to ${dates.at(-1)}` : dates[0];
  return `There are no records of ${counted(dates.length, 'trading day')}: ${which}.`;
}

export function verificationFaults({ days, faults }: Verification): string[] {
  return [...days.flatMap(({ date, fault }) => (fault ? `${date}: ${fault.words}` : [])), ...faults];
}

interface Problems {
  mode: Mode;
  files: readonly InboxFile[];
  verification: Verification | null;
  missing: readonly IsoDate[];
}

/** It is the same all day, and new the next. Why a file was refused stays out, since that quotes its cells. */
export function problemsMessage(
  { mode, files, verification, missing }: Problems,
  nowUs: EpochUs,
): Message | null {
  const broken = verification?.ok === false ? verificationFaults(verification) : [];
  const refused = files.filter(({ state }) => state === 'refused').map(({ file }) => file);
  const listed = (heading: string, items: string[]): string[] => {
    const more = items.length > MAX_LISTED ? [`and ${items.length - MAX_LISTED} more`] : [];
    return items.length > 0
      ? [heading, ...[...items.slice(0, MAX_LISTED), ...more].map((it) => `- ${it}`)]
      : [];
  };
  const lines = [
    ...listed('Verification failed:', broken),
    ...listed('Not imported, for the reasons in the output of end-of-day:', refused.sort()),
    ...(missing.length > 0 ? [missingWords(missing)] : []),
  ];
  if (lines.length === 0) return null;
  const title = broken.length > 0 ? 'VERIFICATION FAILED' : 'The end of day needs attention';
  return { id: digestOf(mode, terminalDate(nowUs), lines), kind: 'problems', mode, title, lines };
}
