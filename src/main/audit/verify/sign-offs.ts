// A sign-off stands only while the file that holds it and the files that it signed are intact.
import type { IsoDate } from '../../../shared/market/dates';
import type { CheckedLine, ReviewLine } from '../../../shared/audit/records/review';
import { type DayVerification, type LogVerdict } from '../../../shared/audit/records/verification';
import type { RecordSet } from '../../storage/records/record-set';
import { filesBehind, type PeriodCheck } from './period';

export interface Findings {
  logs: readonly LogVerdict[];
  /** Of each workstation's file of that date. Null for one that was not checked. */
  filesOn(date: IsoDate): (Pick<DayVerification, 'date' | 'fault'> | null)[];
}

export function findingsOf({ records, supporting, logs }: PeriodCheck): Findings {
  return { logs, filesOn: (date) => [...records, ...supporting].filter((file) => file.date === date) };
}

function checkLine(records: RecordSet, line: ReviewLine, { logs, filesOn }: Findings): CheckedLine {
  const signed = line.kind === 'signOff';
  const files = signed ? [...new Set([line.date, ...filesBehind(records, line.date)])].flatMap(filesOn) : [];
  const [logFault] = logs.flatMap(({ kind, fault, loss }) => {
    if (loss) return signed && line.date < loss.provableFrom ? loss.words : [];
    return fault && (kind === 'firmLog' || line.lifted) ? fault : [];
  });
  const day = files.find((file) => file?.fault);
  const fault = logFault ?? (day ? `The records of ${day.date} are broken: ${day.fault?.words}.` : null);
  return {
    ...line,
    overtaken: line.overtaken || (signed && !!day),
    fault,
    verified: !fault && !files.includes(null),
  };
}

/** The latest are asked about first, in case there is no time for all. */
export function checkLines(
  records: RecordSet,
  lines: readonly ReviewLine[],
  findings: Findings,
): CheckedLine[] {
  return lines
    .toReversed()
    .map((line) => checkLine(records, line, findings))
    .reverse();
}
