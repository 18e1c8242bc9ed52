// An exemption's way from proposed to accepted. Only an accepted one changes a figure.
import { groupBy } from '../../base/collections';
import type { EventOf, ExemptionState } from '../../desk/events';
import type { EpochUs } from '../../market/time';
import type { Exemption } from '../../obligations/exemption';

/** The venue has the last word, and may change it; a step made in error can be taken back. */
export const NEXT_STATES: Record<ExemptionState, readonly ExemptionState[]> = {
  proposed: ['notified', 'withdrawn'],
  notified: ['accepted', 'declined', 'withdrawn'],
  accepted: ['declined', 'withdrawn'],
  declined: ['notified', 'accepted'],
  withdrawn: ['proposed'],
};

export interface ExemptionStep {
  state: ExemptionState;
  atUs: EpochUs;
  trader: string;
  /** The notice as sent, or the venue's answer. */
  note: string | null;
}

export interface ExemptionCase {
  id: string;
  exemption: Exemption;
  state: ExemptionState;
  steps: ExemptionStep[];
}

type CaseEvent = EventOf<'exemption' | 'exemptionNote'>;

function caseOf(events: readonly CaseEvent[]): ExemptionCase[] {
  const steps: ExemptionStep[] = [];
  let latest: EventOf<'exemption'> | undefined;
  for (const event of events) {
    const last = steps.at(-1);
    if (event.kind === 'exemptionNote') {
      if (last) last.note = event.text;
      continue;
    }
    latest = event;
    // One agreed beforehand is recorded again when its day opens.
    if (last?.state !== event.state)
      steps.push({ state: event.state, atUs: event.venueUs, trader: event.trader, note: null });
  }
  return latest ? [{ id: latest.id, exemption: latest.exemption, state: latest.state, steps }] : [];
}

/** `events` are oldest first; the cases come with the latest day first. */
export function exemptionCases(events: readonly CaseEvent[]): ExemptionCase[] {
  const cases = [...groupBy(events, (event) => event.date + event.id).values()].flatMap(caseOf);
  return cases.reverse().sort((a, b) => b.exemption.date.localeCompare(a.exemption.date));
}

export function timeWords({ from, to }: Exemption): string {
  if (from && to) return `${from} to ${to}`;
  if (from) return `${from} to the close`;
  return to ? `the opening to ${to}` : 'the whole day';
}

export interface Sender {
  firm: string;
  participant: string;
  trader: string;
}

/** A draft for a person to read, change and send. The terminal sends no mail. */
export function draftNotice(
  exemption: Exemption,
  { firm, participant, trader }: Sender,
  description?: string,
): string {
  const { date, isin, group, reason } = exemption;
  const assigned = `all that are assigned to us${group ? ` in ${group}` : ''}`;
  const who = [firm, participant && `participant ${participant}`].filter(Boolean).join(', ');
  return [
    `Subject: Request for exemption from quoting obligations on ${date}`,
    '',
    `${who ? `On behalf of ${who}, we` : 'We'} report an interruption of our market making, and ask that it be left out of our quoting obligations.`,
    '',
    `Trading day: ${date}`,
    `Time: ${timeWords(exemption)} (Brussels time)`,
    `Instruments: ${isin ? [isin, description].filter(Boolean).join(', ') : assigned}`,
    `Cause: ${reason}`,
    '',
    'Please confirm whether you accept this exemption. Our records of the period are available on request.',
    '',
    `Trader ${trader}`,
  ].join('\n');
}
