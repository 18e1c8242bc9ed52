import type { NoticesView, NoticeView } from './api';
import type { Desk } from '../../desk/desk';
import type { EventOf } from '../../desk/events';
import { haltsSlice } from './slice';
import { haltView } from './views';
import type { Notice } from '../../protocol/notices';
import { exemptionsOf } from './notice-exemptions';
import { isSuspended, noticesSlice, throttleOf } from './notices-slice';

const TITLES: Record<Notice['type'], string> = {
  participantSuspended: 'Participant suspended',
  participantReadmitted: 'Participant readmitted',
  hours: 'Hours changed',
  lots: 'Lots changed',
  thresholds: 'Thresholds changed',
  throttle: 'Throttling',
  exceptionalCircumstances: 'Exceptional circumstances',
  incident: 'Major market incident',
  breakerTripped: 'Breaker tripped, no halt',
  information: 'Notice',
};

const PROPOSED = 'An exemption is proposed, and changes the figures only once the venue accepts it.';

function effectOf(desk: Desk, event: EventOf<'notice'>): string {
  const { notice } = event;
  const ours = 'participant' in notice && notice.participant === desk.state.participant;
  switch (notice.type) {
    case 'participantSuspended':
      return ours ? 'The time is lost: a suspension is no ground for exemption.' : '';
    case 'participantReadmitted':
      return ours ? 'Suspended quotes count again once they are resumed.' : '';
    case 'hours':
      return exemptionsOf(desk, event).length > 0
        ? `The window does not move. ${PROPOSED}`
        : 'The window does not move, and time outside it does not count.';
    case 'lots':
      return "The obligations' minimum size is unchanged.";
    case 'exceptionalCircumstances':
      return 'The span is exempt: it is cut out of the window, and quotes in it do not count.';
    case 'incident':
      return PROPOSED;
    default:
      return '';
  }
}

function noticeView(desk: Desk, event: EventOf<'notice'>): NoticeView {
  const { noticeId, venueUs, notice, text } = event;
  return { noticeId, atUs: venueUs, title: TITLES[notice.type], text, effect: effectOf(desk, event) };
}

export function noticesView(desk: Desk): NoticesView {
  const { halts } = desk.slice(haltsSlice);
  const { notices } = desk.slice(noticesSlice);
  return {
    halts: halts.map((halt) => haltView(desk, halt)).reverse(),
    notices: notices.map((notice) => noticeView(desk, notice)).reverse(),
    suspended: isSuspended(desk),
    messagesPerSecond: throttleOf(desk),
  };
}
