import { Desk } from '../../../src/shared/desk/desk';
import type { DeskEvent } from '../../../src/shared/desk/events';
import { terminalInstant } from '../../../src/shared/market/time';
import { rulesOn, type DayRules } from '../../../src/shared/rulebook/day-rules';
import { libraryOf } from '../../support/library';
import { SLICES } from '../../../src/shared/app/slices';

export const DATE = '2022-03-15';
/** Quoted in price and measured in cents, with a minimum size of 10. */
export const BOND = 'FI4000278551';
export const HOUR = 3600;

export const at = (time: string, date = DATE) => terminalInstant(date, time);

/** A desk that is fed venue reports by hand. */
export function deskFor(rules: DayRules = rulesOn(libraryOf([BOND]), DATE)) {
  const stamp = (time: string) => ({ venueUs: at(time, rules.date), localUs: at(time, rules.date) });
  const about = { mode: 'practice', participant: 'US', contact: '', engine: 'test' } as const;
  const desk = Desk.open({ kind: 'dayOpened', rules, ...about, ...stamp('07:30') }, SLICES);
  let seq = 0;
  const local = (time: string, event: object) => desk.apply({ ...event, ...stamp(time) } as DeskEvent);
  const report = (time: string, event: object) => local(time, { stream: 's', seq: ++seq, ...event });
  const side = (text?: string) => (text ? { price: text.split('x')[0], size: text.split('x')[1] } : null);
  return {
    desk,
    local,
    report,
    /** Sides are written `100.00x10`. */
    quote(time: string, cause: string, bid?: string, ask?: string, more: object = {}) {
      const state = bid || ask ? 'live' : 'removed';
      const own = { isin: BOND, quoteId: 'q', marketMaking: true, trader: 'T', algorithm: null };
      report(time, { kind: 'quote', ...own, state, cause, bid: side(bid), ask: side(ask), ...more });
    },
    snapshot: (time: string) =>
      local(time, { kind: 'snapshot', stream: 's', lastSeq: seq, phase: 'open', quotes: [] }),
    runTo: (time: string) => local(time, { kind: 'confirmed' }),
  };
}
