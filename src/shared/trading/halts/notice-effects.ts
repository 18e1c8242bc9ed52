// What each notice changes. The venue and the terminal both apply these, so they cannot disagree.
import { exemptionsOver } from '../../obligations/exempt-spans';
import type { Thresholds } from '../../rulebook/circuit-breakers';
import type { Exemption } from '../../obligations/exemption';
import type { Notice } from '../../protocol/notices';
import { classIn } from '../../rulebook/classes';
import type { DayRules } from '../../rulebook/day-rules';

export interface InForce {
  suspended: Set<string>;
  messagesPerSecond: number | null;
  /** Oldest first. */
  thresholds: Extract<Notice, { type: 'thresholds' }>[];
}

export function nothingInForce(): InForce {
  return { suspended: new Set(), messagesPerSecond: null, thresholds: [] };
}

export function putInForce(inForce: InForce, notice: Notice): void {
  if (notice.type === 'participantSuspended') inForce.suspended.add(notice.participant);
  if (notice.type === 'participantReadmitted') inForce.suspended.delete(notice.participant);
  if (notice.type === 'throttle') inForce.messagesPerSecond = notice.messagesPerSecond;
  if (notice.type === 'thresholds') inForce.thresholds.push(notice);
}

export function changedThresholds(inForce: InForce, isin: string): Partial<Thresholds> {
  return inForce.thresholds
    .filter((notice) => !notice.isin || notice.isin === isin)
    .reduce((changed, notice) => ({ ...changed, ...notice.thresholds }), {});
}

/**
 * The day's rules after a notice; the same object where it changes none.
 * New hours move the phases but not the obligations' window, and new lots leave the obligations' minimum size.
 */
export function amendedRules(rules: DayRules, notice: Notice): DayRules {
  if (notice.type === 'hours') {
    const rulebooks = rules.rulebooks.map((it) =>
      it.market === marketOf(rules, notice) ? { ...it, phases: { ...it.phases, ...notice.phases } } : it,
    );
    return { ...rules, rulebooks };
  }
  const found = notice.type === 'lots' && classIn(rules.rulebooks, notice.class);
  if (!found) return rules;
  const { rulebook, name, classRules } = found;
  const classes = {
    ...rulebook.classes,
    [name]: { ...classRules, lots: { ...classRules.lots, ...notice.lots } },
  };
  return { ...rules, rulebooks: rules.rulebooks.map((it) => (it === rulebook ? { ...it, classes } : it)) };
}

export function marketOf({ rulebooks }: DayRules, { market }: { market?: string }): string | undefined {
  return market ?? rulebooks[0]?.market;
}

/** The venue has the last word on exceptional circumstances, so its notice of them is an accepted exemption. */
export function grantedExemptions(rules: DayRules, notice: Notice): Exemption[] {
  if (notice.type !== 'exceptionalCircumstances') return [];
  const reason = 'Exceptional circumstances, declared by the venue';
  return exemptionsOver(rules, notice, { isin: notice.isin, reason });
}
