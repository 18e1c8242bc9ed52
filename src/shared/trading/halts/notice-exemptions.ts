// The exemption that a notice gives, or gives grounds for.
import type { Desk } from '../../desk/desk';
import type { EventOf, ExemptionState } from '../../desk/events';
import { durationUs, formatClock } from '../../market/time';
import type { Exemption } from '../../obligations/exemption';
import type { Notice } from '../../protocol/notices';
import { grantedExemption } from './notice-effects';

export interface NoticeExemption {
  id: string;
  state: Extract<ExemptionState, 'accepted' | 'proposed'>;
  exemption: Exemption;
}

/** The parts of the obligations' windows that new hours shut the market for. */
function shutByHours(desk: Desk, { phases }: Extract<Notice, { type: 'hours' }>): Exemption[] {
  const { date } = desk;
  const windows = Object.values(desk.state.rules.rulebook.classes).map(({ window }) => window);
  const { offer, closed } = phases;
  const late = offer && windows.some(({ from }) => durationUs(from) < durationUs(offer));
  const early = closed && windows.some(({ to }) => durationUs(closed) < durationUs(to));
  return [
    ...(late ? [{ date, to: offer, reason: 'The venue postponed the start of trading' }] : []),
    ...(early ? [{ date, from: closed, reason: 'The venue closed early' }] : []),
  ];
}

function groundsIn(desk: Desk, notice: Notice): Exemption[] {
  if (notice.type === 'hours') return shutByHours(desk, notice);
  if (notice.type !== 'incident') return [];
  const [from, to] = [formatClock(notice.fromUs), formatClock(notice.toUs)];
  return [{ date: desk.date, from, to, reason: 'A major market incident at the venue' }];
}

export function exemptionsOf(desk: Desk, { noticeId, notice }: EventOf<'notice'>): NoticeExemption[] {
  const granted = grantedExemption(desk.date, notice);
  if (granted) return [{ id: `notice-${noticeId}`, state: 'accepted', exemption: granted }];
  return groundsIn(desk, notice).map((exemption, index) => ({
    id: `notice-${noticeId}-${index + 1}`,
    state: 'proposed',
    exemption,
  }));
}
