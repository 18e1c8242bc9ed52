// The exemption that a notice gives, or gives grounds for.
import type { Desk } from '../../desk/desk';
import type { EventOf, ExemptionState } from '../../desk/events';
import { durationUs } from '../../market/time';
import { exemptionsOver } from '../../obligations/exempt-spans';
import type { Exemption } from '../../obligations/exemption';
import type { Notice } from '../../protocol/notices';
import { classesIn, groupOfClass } from '../../rulebook/classes';
import { marketOf, grantedExemptions } from './notice-effects';

interface NoticeExemption {
  id: string;
  state: Extract<ExemptionState, 'accepted' | 'proposed'>;
  exemption: Exemption;
}

/** The parts of the obligations' windows that new hours shut the market for. */
function shutByHours(desk: Desk, notice: Extract<Notice, { type: 'hours' }>): Exemption[] {
  const { date } = desk;
  const { rules } = desk.state;
  const rulebook = rules.rulebooks.find(({ market }) => market === marketOf(rules, notice));
  if (!rulebook) return [];
  const windows = rulebook.schemes.flatMap(({ classes }) =>
    Object.values(classes).map(({ window }) => window),
  );
  const { offer, closed } = notice.phases;
  const late = offer && windows.some(({ from }) => durationUs(from) < durationUs(offer));
  const early = closed && windows.some(({ to }) => durationUs(closed) < durationUs(to));
  const shut = [
    ...(late ? [{ date, to: offer, reason: 'The venue postponed the start of trading' }] : []),
    ...(early ? [{ date, from: closed, reason: 'The venue closed early' }] : []),
  ];
  if (rules.rulebooks.length === 1) return shut;
  const groups = new Set(classesIn([rulebook]).map(groupOfClass));
  return shut.flatMap((exemption) => Array.from(groups, (group) => ({ ...exemption, group })));
}

function groundsIn(desk: Desk, notice: Notice): Exemption[] {
  if (notice.type === 'hours') return shutByHours(desk, notice);
  if (notice.type !== 'incident') return [];
  return exemptionsOver(desk.state.rules, notice, { reason: 'A major market incident at the venue' });
}

export function exemptionsOf(desk: Desk, { noticeId, notice }: EventOf<'notice'>): NoticeExemption[] {
  const granted = grantedExemptions(desk.state.rules, notice);
  if (granted.length > 0)
    return granted.map((exemption, index) => ({
      id: `notice-${noticeId}${index ? `-${index + 1}` : ''}`,
      state: 'accepted',
      exemption,
    }));
  return groundsIn(desk, notice).map((exemption, index) => ({
    id: `notice-${noticeId}-${index + 1}`,
    state: 'proposed',
    exemption,
  }));
}
