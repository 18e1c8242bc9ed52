// A plan as it is typed. The core checks it again.
import { InputError } from '../../../../shared/base/errors';
import { formatMicros, MICROS, parseSize, parseTyped } from '../../../../shared/market/units';
import {
  DEFAULT_MARGIN_PCT,
  DEFAULT_SKEW_MAX_STEPS,
  type Plan,
  type PlanField,
} from '../../../../shared/trading/quoting/plan';

export interface PlanDraft extends Record<
  'bidSteps' | 'askSteps' | 'skewMillions' | 'skewMaxSteps' | 'refillSeconds' | 'hysteresisPct',
  string
> {
  reference: Plan['reference']['kind'];
  bond: string;
  spreadBp: string;
  level: string;
  width: Plan['width']['kind'];
  marginPct: string;
  medianPct: string;
  spread: string;
  size: string;
  mayCross: boolean;
}

export function draftOf({ reference, width, ...plan }: Plan): PlanDraft {
  return {
    reference: reference.kind,
    bond: reference.kind === 'bond' ? reference.isin : '',
    spreadBp: reference.kind === 'bond' ? reference.spreadBp : '',
    level: reference.kind === 'typed' ? reference.level : '',
    width: width.kind,
    marginPct: String(width.kind === 'justCompliant' ? width.marginPct : DEFAULT_MARGIN_PCT),
    medianPct: String(width.kind === 'median' ? width.pct : 100),
    spread: width.kind === 'fixed' ? width.spread : '',
    size: plan.size ?? '',
    bidSteps: String(plan.bidSteps),
    askSteps: String(plan.askSteps),
    skewMillions: plan.skewMillions ?? '',
    skewMaxSteps: String(plan.skewMaxSteps ?? DEFAULT_SKEW_MAX_STEPS),
    refillSeconds: String(plan.refillSeconds),
    hysteresisPct: String(plan.hysteresisPct),
    mayCross: plan.mayCross,
  };
}

function decimal(text: string, what: string): string {
  return formatMicros(parseTyped(text, what));
}

function number(text: string, what: string): number {
  return parseTyped(text, what, 'size') / MICROS;
}

function referenceOf({ reference: kind, bond, spreadBp, level }: PlanDraft): Plan['reference'] {
  if (kind === 'typed') return { kind, level: decimal(level, 'Level') };
  if (kind !== 'bond') return { kind };
  if (!bond) throw new InputError('Choose the bond to follow');
  return { kind, isin: bond, spreadBp: decimal(spreadBp, 'Yield spread') };
}

function widthOf({ width: kind, marginPct, medianPct, spread }: PlanDraft): Plan['width'] {
  if (kind === 'firm') return { kind };
  if (kind === 'fixed') return { kind, spread: decimal(spread, 'Spread') };
  return kind === 'median'
    ? { kind, pct: number(medianPct, 'Share') }
    : { kind, marginPct: number(marginPct, 'Margin') };
}

export function planOf(draft: PlanDraft): Plan {
  return {
    reference: referenceOf(draft),
    width: widthOf(draft),
    size: draft.size.trim() ? formatMicros(parseSize(draft.size, 'Size')) : null,
    bidSteps: number(draft.bidSteps || '0', 'Bid skew'),
    askSteps: number(draft.askSteps || '0', 'Ask skew'),
    skewMillions: draft.skewMillions.trim()
      ? formatMicros(parseSize(draft.skewMillions, 'Position for a step'))
      : null,
    skewMaxSteps: number(draft.skewMaxSteps, 'Most steps'),
    refillSeconds: number(draft.refillSeconds, 'Refill'),
    hysteresisPct: number(draft.hysteresisPct, 'Hysteresis'),
    mayCross: draft.mayCross,
  };
}

const TERMS: Partial<Record<keyof PlanDraft, PlanField>> = {
  bond: 'reference.isin',
  spreadBp: 'reference.spreadBp',
  level: 'reference.level',
  marginPct: 'width.marginPct',
  medianPct: 'width.pct',
  spread: 'width.spread',
};

/** The plan's names for what was edited. */
export function fieldsOf(edits: Partial<PlanDraft>): PlanField[] {
  return (Object.keys(edits) as (keyof PlanDraft)[]).map((key) => TERMS[key] ?? (key as PlanField));
}
