// What a person does to automatic quoting. Each is checked for all its instruments before any is recorded.
import { FIRST_QUOTE_ID } from '../../../shared/desk/api';
import * as api from '../../../shared/trading/quoting/api';
import type { Desk } from '../../../shared/desk/desk';
import { InputError } from '../../../shared/base/errors';
import { MINUTE_US, type EpochUs } from '../../../shared/market/time';
import { formatMicros, toMicros } from '../../../shared/market/units';
import { quoteRoleFault } from '../../../shared/protocol/roles';
import { rolesSetting } from '../../../shared/trading/orders/settings';
import { plannedSize } from '../../../shared/trading/quoting/aim';
import { midFrom } from '../../../shared/trading/quoting/firm-prices';
import {
  PLAN_FIELDS,
  planSchema,
  withFields,
  type Plan,
  type PlanField,
} from '../../../shared/trading/quoting/plan';
import { referencesSetting } from '../../../shared/trading/quoting/settings';
import { quotingSlice, type Run } from '../../../shared/trading/quoting/slice';
import type { Listing } from '../../../shared/rulebook/listing';
import { listingOf } from '../../../shared/desk/draft';
import { outsideCollar } from '../../../shared/trading/risk/collar';
import { positionDoubt } from '../../../shared/trading/risk/doubts';
import type { Core } from '../../core/core';
import { requireDesk } from '../../core/registry';
import { certificationFault, requireAlgorithm } from './certification';
import type { Driver } from './driver';
import { checkedInput } from '../../../shared/protocol/typed-input';
import { traderFault } from '../risk/people-checks';

function checkSize(listing: Listing, { size }: Plan): void {
  const { description } = listing.instrument;
  const { minQuote, sizeStep } = listing.lots;
  if (size && (toMicros(size) < minQuote || toMicros(size) % sizeStep !== 0)) {
    const lots = `from ${formatMicros(minQuote)} in steps of ${formatMicros(sizeStep)}`;
    throw new InputError(
      `A size of ${size} cannot be quoted in ${description}: the venue takes sizes ${lots}`,
    );
  }
}

function checkWidth(listing: Listing, { reference, width }: Plan): void {
  if (width.kind === 'firm' && reference.kind !== 'firm')
    throw new InputError(
      `To quote the firm's bid and ask, ${listing.instrument.description} must follow the firm's prices`,
    );
}

function checkReference(core: Core, desk: Desk, listing: Listing, { reference }: Plan): void {
  if (reference.kind === 'bond') listingOf(desk, reference.isin);
  if (reference.kind !== 'typed') return;
  const mid = midFrom(listing, toMicros(reference.level), 'quoted');
  const outside = outsideCollar(desk, core.facts.limits, listing, mid);
  if (outside) throw new InputError(`The level of ${outside.words}`);
}

export function requireReady(core: Core, desk: Desk, algorithm: string): void {
  const fault =
    core.session.unsupported.quotes ??
    traderFault(core) ??
    certificationFault(core, algorithm) ??
    (desk.synchronised ? null : `The link is down: ${desk.state.link.reason}`);
  if (fault) throw new InputError(fault);
}

/** The quote that stands is taken over, so that the firm does not show two. */
function quoteIdFor(desk: Desk, isin: string): string {
  const running = desk.slice(quotingSlice).runs.get(isin);
  const standing = [...desk.liveQuotes(isin), ...desk.instrument(isin).quotes.values()].find(
    (quote) => quote.marketMaking && quote.state !== 'removed',
  );
  return running?.quoteId ?? standing?.quoteId ?? FIRST_QUOTE_ID;
}

export function runsOf(desk: Desk, isins: string[] | undefined): Run[] {
  return [...desk.slice(quotingSlice).runs.values()].filter(({ isin }) => !isins || isins.includes(isin));
}

function checkPlans(core: Core, desk: Desk, isins: string[], plan: Plan, fields: readonly PlanField[]): void {
  const given = (name: string): boolean => fields.some((field) => field.startsWith(name));
  if (given('reference') && plan.reference.kind === 'typed' && isins.length > 1)
    throw new InputError('A typed level is for one instrument; paste prices for several');
  const listings = isins.map((isin) => listingOf(desk, isin));
  if (given('width') && plan.width.kind === 'fixed' && new Set(listings.map((it) => it.spreadUnit)).size > 1)
    throw new InputError(
      'These instruments measure spreads in different units; set a fixed spread for each group',
    );
  for (const listing of listings) {
    const fault = quoteRoleFault(core.settings.get(rolesSetting).roles, listing.instrument.class, false);
    if (fault) throw new InputError(fault);
    if (given('size')) checkSize(listing, plan);
    // This throws for a size in units of currency, with which the quote would never skew.
    if (given('skewMillions') && plan.skewMillions)
      positionDoubt(core.facts.limits, listing.instrument, toMicros(plan.skewMillions));
    const standing = desk.slice(quotingSlice).runs.get(listing.isin)?.plan;
    checkWidth(listing, withFields(standing ?? plan, plan, fields));
    if (given('reference')) checkReference(core, desk, listing, plan);
  }
}

function expiryOf(core: Core, desk: Desk, { reference }: Plan): EpochUs | undefined {
  if (reference.kind !== 'typed') return undefined;
  return desk.state.nowUs + core.settings.get(referencesSetting).levelMinutes * MINUTE_US;
}

function start(core: Core, desk: Desk, isins: string[], plan: Plan): void {
  const { trader, recorder } = core;
  const algorithm = requireAlgorithm(core);
  requireReady(core, desk, algorithm);
  checkPlans(core, desk, isins, plan, PLAN_FIELDS);
  const expiresUs = expiryOf(core, desk, plan);
  for (const isin of new Set(isins)) {
    const suspended = desk.slice(quotingSlice).runs.get(isin)?.suspension;
    const quoteId = quoteIdFor(desk, isin);
    recorder.record({ kind: 'automaticSet', isin, quoteId, plan, trader, algorithm, expiresUs });
    if (suspended) recorder.record({ kind: 'automaticResumed', isin, trader });
  }
}

function change(core: Core, desk: Desk, isins: string[], changed: Plan, fields: PlanField[]): string[] {
  const runs = runsOf(desk, isins).filter(({ isin }) => desk.terms.has(isin));
  const found = runs.map(({ isin }) => isin);
  checkPlans(core, desk, found, changed, fields);
  const levelTyped = fields.some((field) => field.startsWith('reference'));
  const expiresUs = levelTyped ? expiryOf(core, desk, changed) : undefined;
  for (const { isin, quoteId, algorithm, plan: own } of fields.length > 0 ? runs : []) {
    const plan = withFields(own, changed, fields);
    core.recorder.record({
      kind: 'automaticSet',
      isin,
      quoteId,
      plan,
      trader: core.trader,
      algorithm,
      expiresUs,
    });
  }
  return found;
}

function adjusted(desk: Desk, run: Run, by: Record<'bidSteps' | 'askSteps' | 'sizeSteps', number>): Plan {
  const listing = listingOf(desk, run.isin);
  const { plan } = run;
  const size = Math.max(
    listing.lots.minQuote,
    plannedSize(desk, listing, run) + by.sizeSteps * listing.lots.sizeStep,
  );
  return checkedInput(planSchema, {
    ...plan,
    bidSteps: plan.bidSteps + by.bidSteps,
    askSteps: plan.askSteps + by.askSteps,
    size: by.sizeSteps === 0 ? plan.size : formatMicros(size),
  });
}

export function serveAutomaticCommands(core: Core, driver: Driver): void {
  const { registry, recorder } = core;
  registry.act(api.startAutomatic, ({ isins, plan }, context) =>
    start(core, requireDesk(context), isins, plan),
  );

  registry.act(api.changeAutomatic, ({ isins, plan, fields }, context) =>
    change(core, requireDesk(context), isins, plan, fields),
  );

  registry.act(api.controlAutomatic, ({ isins, action }, context) => {
    const desk = requireDesk(context);
    const runs = runsOf(desk, isins);
    const { trader } = core;
    if (action === 'resume') for (const run of runs) requireReady(core, desk, run.algorithm);
    for (const run of runs) {
      const { isin, suspension } = run;
      if (action === 'resume' && suspension) recorder.record({ kind: 'automaticResumed', isin, trader });
      if (action !== 'resume' && !suspension)
        recorder.record({ kind: 'automaticSuspended', isin, cause: 'person', trader });
    }
    if (action !== 'stop') return runs.map(({ isin }) => isin);
    // Where the withdrawal cannot be sent the run stays, suspended, and withdraws once it can.
    for (const run of runs) {
      driver.withdrawOwn(desk, run);
      recorder.record({ kind: 'automaticStopped', isin: run.isin, trader });
    }
    return runs.map(({ isin }) => isin);
  });

  registry.act(api.adjustAutomatic, ({ isins, ...by }, context) => {
    const desk = requireDesk(context);
    const running = runsOf(desk, isins).filter((run) => !run.suspension && desk.terms.has(run.isin));
    const changes = running.map((run) => ({ ...run, plan: adjusted(desk, run, by) }));
    for (const { isin, quoteId, plan, algorithm } of changes)
      recorder.record({ kind: 'automaticSet', isin, quoteId, plan, trader: core.trader, algorithm });
    return running.map(({ isin }) => isin);
  });
}
