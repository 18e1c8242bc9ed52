// What a person who is away from the screen must hear of. It names instruments and causes, and never a price,
// a spread or a cap: an alert's own words have those, and the venue's market data may not be passed on.
import { titleOf } from '../../../shared/compliance/alerts/causes';
import type { Desk } from '../../../shared/desk/desk';
import type { DeskEvent } from '../../../shared/desk/events';
import { terminalDate, formatClock, type EpochUs } from '../../../shared/market/time';
import { rulebooksOn } from '../../../shared/rulebook/day-rules';
import { phaseStartOf } from '../../../shared/rulebook/hours';
import { isTradingDay } from '../../../shared/rulebook/trading-days';
import { every } from '../../base/clock';
import type { Core } from '../../core/core';
import type { Notice } from './outbox';

const MAX_NAMED = 8;
const LINK_CHECK_MS = 5000;
/** A link that is back sooner is no news, unless it cost a quote its time, which has an alert of its own. */
export const LINK_GRACE_MS = 30_000;

function notice(atUs: EpochUs, title: string, detail = ''): Notice {
  return { title, line: `${terminalDate(atUs)} ${formatClock(atUs)}  ${title}${detail && ` (${detail})`}` };
}

function noticeOf(event: DeskEvent, desk: Desk): Notice | null {
  const { venueUs } = event;
  switch (event.kind) {
    case 'alert': {
      const isins = event.items.map(({ isin }) => isin);
      const names = isins.slice(0, MAX_NAMED).map((isin) => desk.describe(isin));
      const more = isins.length > MAX_NAMED ? ` and ${isins.length - MAX_NAMED} more` : '';
      const detail = isins.length > 1 ? names.join(', ') + more : isins[0];
      return notice(venueUs, titleOf(desk, event.cause, isins), detail);
    }
    case 'fillStop': {
      const what = event.isin ? desk.describe(event.isin) : 'every instrument';
      return notice(venueUs, `Quoting stopped after repeated fills: ${what}`);
    }
    case 'supervisorPull':
      return notice(venueUs, "The supervisor pulled the firm's quotes", event.supervisor);
    case 'gap':
      return notice(venueUs, "Some of the venue's reports were lost");
    default:
      return null;
  }
}

/** A gateway that is closed for the night is no fault. */
function isLinkWanted(core: Core): boolean {
  if (core.session.filesOnly) return false;
  if (core.mode === 'practice') return core.desk !== null && !core.recorder.sealed;
  const nowUs = core.clock.wallUs();
  const date = terminalDate(nowUs);
  const library = core.facts.library();
  if (!isTradingDay(date, library)) return false;
  const rules = { date, rulebooks: rulebooksOn(library, date) };
  return nowUs >= phaseStartOf(rules, 'preMarket') && nowUs < phaseStartOf(rules, 'closed');
}

/** These are looked at and not heard of, since no event is recorded when a logon or the disk fails. */
function watchHealth(core: Core, tell: (notice: Notice) => void): () => void {
  const { clock, recorder } = core;
  const nowUs = (): EpochUs => (core.mode === 'practice' && core.desk?.state.nowUs) || clock.wallUs();
  const told = { linkDown: false, notRecording: false };
  let soundMs = clock.monotonicMs();
  return every(clock, LINK_CHECK_MS, () => {
    const up = core.link.state === 'up';
    if (up || !isLinkWanted(core)) soundMs = clock.monotonicMs();
    if (told.linkDown ? up : clock.monotonicMs() - soundMs >= LINK_GRACE_MS) {
      told.linkDown = !up;
      tell(up ? notice(nowUs(), 'The link is back') : notice(nowUs(), 'The link is down', core.link.reason));
    }
    if (told.notRecording !== (recorder.fault !== null)) {
      told.notRecording = !told.notRecording;
      tell(notice(nowUs(), `Recording has ${recorder.fault ? 'stopped' : 'resumed'}`, recorder.fault ?? ''));
    }
  });
}

export function onNotice(core: Core, tell: (notice: Notice) => void): void {
  core.onClose(watchHealth(core, tell));
  core.onClose(
    core.recorder.recorded.on((event) => {
      const found = core.desk && noticeOf(event, core.desk);
      if (found) tell(found);
    }),
  );
}
