// Fees and rebates outlive a day, so each entry is a fact in the firm log.
import { groupBy } from '../../../shared/base/collections';
import { InputError } from '../../../shared/base/errors';
import { shown, withSeparators } from '../../../shared/base/words';
import { recordFees, withdrawFees, type FeesView } from '../../../shared/compliance/costs/api';
import { addYears, type IsoDate } from '../../../shared/market/dates';
import { formatMicros, parseTyped } from '../../../shared/market/units';
import type { Magnitude } from '../../../shared/market/written-numbers';
import { groupIn } from '../../../shared/rulebook/classes';
import { feeTermsOn } from '../../../shared/trading/costs/fees';
import { groupKey, type GroupInCurrency } from '../../../shared/trading/costs/mark-outs';
import type { Doubt } from '../../../shared/trading/risk/doubts';
import type { Core } from '../../core/core';
import { askAbout } from '../../core/questions';
import { AsOf } from '../history/as-of';
import type { History } from '../history/history';

/** A cent of price. A venue's fee is a small part of that, so more is likely to be a slip. */
const HIGH_FEE_PER_MILLION = 100;

async function groupsOn({ desk, history }: AsOf, date: IsoDate): Promise<GroupInCurrency[]> {
  const { instruments, rulebooks } =
    desk?.date === date ? desk.state.rules : await history.kept('rules', date, date);
  const all = instruments.flatMap(({ class: name, currency }) => {
    const group = groupIn(rulebooks, name);
    return group ? { group, currency } : [];
  });
  return Array.from(groupBy(all, groupKey).values(), ([first]) => first).sort(
    (a, b) => b.currency.localeCompare(a.currency) || a.group.localeCompare(b.group),
  );
}

export async function feesView(asOf: AsOf): Promise<FeesView> {
  const date = asOf.history.requireDate();
  const groups = await groupsOn(asOf, date);
  const entries = asOf.facts
    .of('fees')
    .map(({ id, from, author, recordedUs, body }) => ({ ...body, id, from, author, recordedUs }));
  return {
    groups: groups.map((group) => ({ ...group, inForce: feeTermsOn(entries, group, date) })),
    entries: entries.toReversed(),
  };
}

function figure(text: string, what: string, magnitude: Magnitude, least = 0, most = Infinity): string {
  const value = formatMicros(parseTyped(text, what, magnitude));
  if (Number(value) < least) throw new InputError(`${what} cannot be negative`);
  if (Number(value) > most) throw new InputError(`${what} cannot be more than ${most}`);
  return value;
}

function feeDoubt(fee: string, currency: string): Doubt | null {
  if (Math.abs(Number(fee)) <= HIGH_FEE_PER_MILLION) return null;
  return { words: `A fee of ${withSeparators(fee)} ${currency} per million is more than a cent of price.` };
}

export function feesFeature(core: Core, { history }: { history: History }): void {
  core.registry.act(recordFees, async ({ groups, currency, from, ...typed }, context) => {
    const date = history.requireDate();
    const known = await groupsOn(new AsOf(core, history, context.client), date);
    const unknown = groups.find(
      (group) => !known.some((it) => it.group === group && it.currency === currency),
    );
    if (unknown !== undefined)
      throw new InputError(`No group ${shown(unknown)} has instruments in ${currency} on ${date}`);
    const terms = {
      currency,
      passivePerMillion: figure(typed.passivePerMillion, 'The passive fee', 'level', -Infinity),
      aggressivePerMillion: figure(typed.aggressivePerMillion, 'The aggressor fee', 'level'),
      rebatePct: figure(typed.rebatePct.trim() || '0', 'The share of fees', 'level', 0, 100),
      rebatePerQuarter: figure(typed.rebatePerQuarter.trim() || '0', 'The fixed rebate', 'amount'),
    };
    askAbout(
      context,
      feeDoubt(terms.passivePerMillion, currency),
      feeDoubt(terms.aggressivePerMillion, currency),
      from > addYears(date, 1) ? { words: `These terms would not apply until ${from}.` } : null,
    );
    const drafts = Array.from(
      new Set(groups),
      (group) => ({ kind: 'fees', from, body: { group, ...terms } }) as const,
    );
    await core.logWriter.append(core.author, ...drafts);
  });

  core.registry.act(withdrawFees, async ({ id, reason }) => {
    if (!core.facts.of('fees').some((fact) => fact.id === id))
      throw new InputError('Those fees are not on record, or were withdrawn already');
    await core.logWriter.withdraw(core.author, id, reason);
  });
}
