// An exemption's way from proposed to accepted. Only an accepted one changes a figure.
import { groupBy } from '../../base/collections';
import type { ExemptionState } from '../../desk/events';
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

/** One step as it was recorded, on any workstation. */
interface RecordedStep {
  author: string;
  venueUs: EpochUs;
  body: { id: string; state: ExemptionState; exemption: Exemption; note?: string };
}

/**
 * The steps of each exemption, from steps that are oldest first. A workstation that has not heard of the venue's
 * answer may propose or notify it again, which must not undo that answer.
 */
export function stepsByCase<Step extends RecordedStep>(recorded: readonly Step[]): [Step, ...Step[]][] {
  const cases = groupBy(recorded, ({ body }) => body.exemption.date + body.id);
  return Array.from(cases.values(), ([first, ...later]) => {
    const steps: [Step, ...Step[]] = [first];
    let { state } = first.body;
    for (const step of later) {
      const next = step.body.state;
      if (
        next !== state &&
        (next === 'proposed' || next === 'notified') &&
        !NEXT_STATES[state].includes(next)
      )
        continue;
      steps.push(step);
      state = next;
    }
    return steps;
  });
}

function caseOf(recorded: readonly [RecordedStep, ...RecordedStep[]]): ExemptionCase {
  const steps: ExemptionStep[] = [];
  for (const { author, venueUs, body } of recorded) {
    const last = steps.at(-1);
    if (last?.state === body.state) last.note = body.note ?? last.note;
    else steps.push({ state: body.state, atUs: venueUs, trader: author, note: body.note ?? null });
  }
  const { id, exemption, state } = (recorded.at(-1) ?? recorded[0]).body;
  return { id, exemption, state, steps };
}

/** `recorded` are oldest first; the cases come with the latest day first. */
export function exemptionCases(recorded: readonly RecordedStep[]): ExemptionCase[] {
  const cases = stepsByCase(recorded).map(caseOf);
  return cases.reverse().sort((a, b) => b.exemption.date.localeCompare(a.exemption.date));
}

export function timeWords({ from, to }: Exemption): string {
  if (from && to) return `${from} to ${to}`;
  if (from) return `${from} to the close`;
  return to ? `the opening to ${to}` : 'the whole day';
}

interface Sender {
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
    `Time: ${timeWords(exemption)} (the market's time)`,
    `Instruments: ${isin ? [isin, description].filter(Boolean).join(', ') : assigned}`,
    `Cause: ${reason}`,
    '',
    'Please confirm whether you accept this exemption. Our records of the period are available on request.',
    '',
    `Trader ${trader}`,
  ].join('\n');
}
