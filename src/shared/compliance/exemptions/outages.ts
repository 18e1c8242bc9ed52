// The exemptions that the terminal proposes by itself: for its outages, and for halts.
import { groupBy } from '../../base/collections';
import type { Desk } from '../../desk/desk';
import type { DeskEvent } from '../../desk/events';
import type { Slice } from '../../desk/slice';
import { exemptionsOver } from '../../obligations/exempt-spans';
import { haltsSlice } from '../../trading/halts/slice';
import type { Span } from '../../market/spans';
import { MINUTE_US, SECOND_US } from '../../market/time';
import type { Exemption } from '../../obligations/exemption';
import { GONE_SILENT } from '../../protocol/venue-wire';
import { widestWindow } from '../../obligations/obligation';

/** A shorter one is not worth a notice. */
const SHORTEST_US = MINUTE_US;

/** One that has not ended runs to infinity. */
interface Outage extends Span {
  cause: string;
  /** The link stayed open, so the firm's quotes stayed in the market. */
  silence: boolean;
}

function causeOf(event: DeskEvent): string | null {
  if (event.kind === 'link' && event.state === 'down')
    return `the link to the venue was down (${event.reason})`;
  if (event.kind === 'started') return 'the terminal was not running';
  if (event.kind === 'recording' && event.state === 'failed')
    return 'quoting stopped because nothing could be recorded';
  return null;
}

export const outagesSlice: Slice<{ outages: Outage[]; joining: boolean }> = {
  name: 'outages',
  initial: () => ({ outages: [], joining: true }),
  apply(state, event, desk) {
    const { outages } = state;
    const open = outages.find(({ toUs }) => toUs === Infinity);
    const cause = causeOf(event);
    // While the day so far is being resent, the desk's time is that of the past, and there is no link to lose yet.
    if (cause && !open && !state.joining && desk.state.resume) {
      const silence = event.kind === 'link' && event.reason === GONE_SILENT;
      outages.push({ fromUs: desk.state.nowUs, toUs: Infinity, cause, silence });
    } else if (cause && open) open.silence = false;
    const up = event.kind === 'link' && event.state === 'up' && desk.synchronised;
    if (up || event.kind === 'snapshot') state.joining = false;
    if (!open) return;
    // No new logon was needed, and the venue has confirmed the time.
    if (up && open.silence) return void outages.pop();
    const resumed = event.kind === 'recording' && event.state === 'resumed' && desk.synchronised;
    if (event.kind === 'snapshot' || resumed || up) open.toUs = desk.state.nowUs;
  },
};

interface Proposal {
  /** The same whenever the day is folded, so that nothing is proposed twice. */
  id: string;
  exemption: Exemption;
}

function proposal(desk: Desk, id: string, span: Span, about: Pick<Exemption, 'isin' | 'reason'>): Proposal[] {
  const window = widestWindow(
    about.isin
      ? desk.obligations(about.isin)
      : [...desk.terms.values()].flatMap(({ obligations }) => obligations),
  );
  const fromUs = Math.max(span.fromUs, window.fromUs);
  const toUs = Math.min(span.toUs, window.toUs);
  if (toUs - fromUs < SHORTEST_US) return [];
  const whole = { fromUs, toUs: Math.ceil(toUs / SECOND_US) * SECOND_US };
  return exemptionsOver(desk.state.rules, whole, { ...about, reason: about.reason.slice(0, 1000) }).map(
    (exemption) => ({ id: exemption.group ? `${id}-${exemption.group}` : id, exemption }),
  );
}

function haltProposals(desk: Desk, ended: (span: Span) => boolean): Proposal[] {
  const obligated = [...desk.terms.values()].filter(({ obligations }) => obligations.length > 0).length;
  const halts = desk
    .slice(haltsSlice)
    .halts.map((halt) => ({ ...halt, toUs: halt.endedUs ?? Infinity }))
    .filter((halt) => ended(halt) && desk.obligations(halt.isin).length > 0);
  return [...groupBy(halts, (halt) => `${halt.fromUs} ${halt.toUs}`).values()].flatMap((together) => {
    const [first] = together;
    const reason = `Trading halt: ${first.reason}`;
    if (together.length === obligated) return proposal(desk, `halt-${first.fromUs}`, first, { reason });
    return together.flatMap(({ isin }) =>
      proposal(desk, `halt-${isin}-${first.fromUs}`, first, { isin, reason }),
    );
  });
}

/** Those not yet made, for what has ended; once the day is over, also for what lasted to its end. */
export function newProposals(desk: Desk, dayOver: boolean): Proposal[] {
  const ended = ({ toUs }: Span): boolean => dayOver || toUs < Infinity;
  const outages = desk
    .slice(outagesSlice)
    .outages.filter(ended)
    .flatMap((it) => proposal(desk, `outage-${it.fromUs}`, it, { reason: `Technical problem: ${it.cause}` }));
  return [...outages, ...haltProposals(desk, ended)].filter(({ id }) => !desk.state.exemptions.has(id));
}
