// What a file says of itself, and what verification made of that.
import type { ReactNode } from 'react';
import type { DayLine, RecordsOverview } from '../../../../shared/audit/records/api';
import type { CheckedLine } from '../../../../shared/audit/records/review';
import type { DayVerification, Verification } from '../../../../shared/audit/records/verification';
import { Badge, NONE } from '../../../ui';

export type Day = DayLine & { verdict?: DayVerification };

/** With the days that verification found missing. */
export function withVerdicts({ days, folders }: RecordsOverview, verification?: Verification): Day[] {
  const verdicts = new Map(verification?.days.map((verdict) => [verdict.path, verdict]));
  const missing = [...verdicts.values()]
    .filter(({ path }) => !days.some((day) => day.path === path))
    .filter(({ state }) => state === 'broken')
    .map(({ date, path }) => {
      const folder = folders.find((it) => path.startsWith(it)) ?? '';
      return {
        date,
        path,
        folder,
        tradingDay: false,
        seal: null,
        entries: 0,
        bytes: 0,
        head: null,
        fingerprint: null,
      };
    });
  return [...days, ...missing]
    .map((day) => ({ ...day, verdict: verdicts.get(day.path) }))
    .sort((a, b) => b.date.localeCompare(a.date));
}

export function SealBadge({ day }: { day: Day }): ReactNode {
  if (day.verdict?.fault?.kind === 'missingDay' && !day.head)
    return (
      <Badge tone="bad" filled>
        Missing
      </Badge>
    );
  if (day.verdict?.state === 'broken' || !day.head)
    return (
      <Badge tone="bad" filled>
        Broken
      </Badge>
    );
  if (!day.seal)
    return (
      <Badge tone="warn" shape="ring">
        Unsealed
      </Badge>
    );
  return (
    <Badge tone="info" shape="square">
      {day.seal.late ? 'Sealed late' : 'Sealed'}
    </Badge>
  );
}

export function CheckWords({ day: { verdict, head, seal } }: { day: Day }): ReactNode {
  if (verdict?.fault)
    return (
      <span className="bad" title={verdict.fault.words}>
        {verdict.fault.words}
      </span>
    );
  if (!verdict || (seal && verdict.head !== head)) return <span className="muted">Not verified</span>;
  return (
    <Badge tone="good" shape="check">
      {seal ? 'Intact' : 'Intact so far'}
    </Badge>
  );
}

export function SignOffBadge({
  day,
  lines,
  none = NONE,
}: {
  day?: Day;
  lines: CheckedLine[];
  none?: string;
}): ReactNode {
  const last = lines.findLast(({ kind }) => kind === 'signOff');
  if (!last) return <span className="muted">{none}</span>;
  if (last.overtaken || day?.verdict?.fault) return <Badge tone="warn">Changed since</Badge>;
  if (last.fault) return <Badge tone="bad">Record broken</Badge>;
  if (!last.verified) return <span className="muted truncate">{last.officer}, not verified</span>;
  return (
    <Badge tone="good" shape="check">
      {last.officer}
    </Badge>
  );
}

/** The last part of a folder's path, and its number as reports give it. */
export function folderName(folder: string): string {
  return folder.split(/[\\/]/).findLast(Boolean) ?? folder;
}

export function workstationName(folders: readonly string[], folder: string): string {
  return `${folders.indexOf(folder) + 1} · ${folderName(folder)}`;
}
