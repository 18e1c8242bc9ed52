// A seeded practice month, quoted twice through the real core: "just compliant", and a baseline that joins the
// median maker all day. Both are scored against the caps that the practice venue publishes after each close.
//
//   npx tsx test/bench/just-compliant.ts [--seed 1] [--days 23] [--every 1] [--only justCompliant]
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { capEstimatesFeature } from '../../src/main/compliance/forecast/estimates';
import { verdictsFeature } from '../../src/main/compliance/forecast/verdicts';
import { LIVE_FEATURES } from '../../src/main/hosts/wiring/features';
import { inThreadPort } from '../../src/main/storage/journal/port';
import { Rig } from '../../src/main/hosts/practice/rig';
import { startAutomatic } from '../../src/shared/trading/quoting/api';
import { groupBy, sum } from '../../src/shared/base/collections';
import { SECOND_US } from '../../src/shared/market/time';
import { MICROS } from '../../src/shared/market/units';
import type { PlanInput } from '../../src/shared/trading/quoting/plan';
import { BUILT_IN_RULES } from '../../src/shared/rulebook/day-rules';
import { libraryOf } from '../support/library';
import { figuresOf } from '../../src/shared/obligations/evidence';
import { evaluationOf, type DayResult } from '../../src/shared/obligations/first-results';
import type { SchemeDay } from '../../src/shared/obligations/results';
import { dayEvidenceOf } from '../../src/shared/desk/evidence';
import { ledgerFor } from '../../src/shared/desk/quote-record';

const FIRST_DAY = '2022-03-01';
const TRADING_DAYS = 23;
/** The terminal sees the market, and can edit its quotes, this often. */
const STEP_US = 30 * SECOND_US;
const COMMITMENTS_TARGET = 0.95;

const PLANS = {
  justCompliant: { width: { kind: 'justCompliant' } },
  medianMaker: { width: { kind: 'median', pct: 100 } },
} satisfies Record<string, PlanInput>;
type Style = keyof typeof PLANS;

export interface Options {
  seed?: number;
  days?: number;
  /** Lists only every so many instruments, for a quicker run. The takers' orders then fall on fewer bonds. */
  every?: number;
  onDay?(style: Style, results: DayResult[]): void;
}

function mean<T>(items: T[], valueOf: (item: T) => number) {
  return sum(items, valueOf) / items.length;
}

async function quoteMonth(style: Style, { seed = 1, days = TRADING_DAYS, every = 1, onDay }: Options) {
  const dataDir = mkdtempSync(join(tmpdir(), 'bestfive-just-compliant-'));
  // Neither decides a quote: recorded verdicts are for replay, and the baseline ignores the cap estimates.
  const unused: unknown[] =
    style === 'medianMaker' ? [verdictsFeature, capEstimatesFeature] : [verdictsFeature];
  const features = LIVE_FEATURES.filter((feature) => !unused.includes(feature));
  const listed = BUILT_IN_RULES.lists.flatMap(({ instruments }) => instruments.map(({ isin }) => isin));
  const library = libraryOf(listed.filter((_, index) => index % every === 0));
  const rig = await Rig.open({
    dataDir,
    features,
    journalPort: inThreadPort(),
    venue: { seed, library, date: FIRST_DAY },
  });
  const counts = { edits: 0, fills: 0, refused: 0, sidesStopped: 0 };
  const results: DayResult[] = [];
  const scored: SchemeDay[] = [];
  const spreads: { group: string; spread: number; seconds: number }[] = [];
  rig.core.recorder.recorded.on((event) => {
    if (event.kind === 'quote' && (event.cause === 'entered' || event.cause === 'amended')) counts.edits++;
    if (event.kind === 'fill') counts.fills++;
    if (event.kind === 'refused' || event.kind === 'rejected') counts.refused++;
    if (event.kind === 'sidesStopped') counts.sidesStopped++;
  });
  try {
    await rig.runTo('07:45');
    // It is started once, and carries itself from day to day.
    await rig.call(startAutomatic, { isins: [...rig.desk.terms.keys()], plan: PLANS[style] });
    for (let day = 0; day < days; day++) {
      if (day > 0) await rig.nextDay();
      await rig.runTo('07:59');
      await rig.finishDay(STEP_US);
      const { desk } = rig;
      const figures = dayEvidenceOf(desk).obligations.map(figuresOf);
      const today = evaluationOf(figures, { from: desk.date, to: desk.date }).days;
      scored.push(...figures);
      for (const { isin, group } of today) spreads.push(...spreadsOf(rig, isin, group));
      results.push(...today);
      onDay?.(style, today);
    }
  } finally {
    await rig.close();
    rmSync(dataDir, { recursive: true, force: true });
  }

  const { groups, months } = evaluationOf(scored, {
    from: FIRST_DAY,
    to: results.at(-1)?.date ?? FIRST_DAY,
  });
  const byGroup = Array.from(
    groupBy(results, (day) => day.group),
    ([group, members]) => {
      const quoted = spreads.filter((it) => it.group === group);
      return {
        group,
        unit: members[0].unit,
        spread: sum(quoted, (it) => it.spread * it.seconds) / sum(quoted, (it) => it.seconds),
        hours: mean(members, (day) => day.quotedSeconds / 3600),
        ratio: mean(
          groups.filter((it) => it.group === group),
          (it) => it.ratio,
        ),
      };
    },
  );
  return {
    style,
    ...counts,
    instruments: months.length,
    strategyMet: months.filter(({ verdict }) => verdict === 'met').length,
    commitmentsRatio: mean(byGroup, (it) => it.ratio),
    hours: mean(results, (day) => day.quotedSeconds / 3600),
    byGroup,
  };
}

/** All the time quoted, not only the best five hours. */
function spreadsOf({ desk }: Rig, isin: string, group: string) {
  const { spreads, elapsedUs } = ledgerFor(desk.instrument(isin).record, desk.obligations(isin)[0]).tally
    .tightest;
  return spreads.map((spread, rank) => ({
    group,
    spread: spread / MICROS,
    seconds: elapsedUs[rank] / SECOND_US,
  }));
}

export async function justCompliantBenchmark(options: Options = {}) {
  const ours = await quoteMonth('justCompliant', options);
  const baseline = await quoteMonth('medianMaker', options);
  const targets = {
    'Strategy met on every instrument': ours.strategyMet === ours.instruments,
    'Commitments ratio of 95% in every group': ours.byGroup.every(({ ratio }) => ratio >= COMMITMENTS_TARGET),
    'Wider than the baseline in every group': ours.byGroup.every(
      ({ spread }, index) => spread > (baseline.byGroup[index]?.spread ?? Infinity),
    ),
    'Fewer hours than the baseline': ours.hours < baseline.hours,
  };
  return { ours, baseline, targets };
}

function print({ byGroup, ...totals }: Awaited<ReturnType<typeof quoteMonth>>) {
  const rounded = (row: object) =>
    Object.fromEntries(
      Object.entries(row).map(([key, it]) => [key, typeof it === 'number' ? +it.toFixed(3) : it]),
    );
  console.table([rounded(totals)]);
  console.table(byGroup.map(rounded));
}

async function main() {
  const text = { type: 'string' } as const;
  const { values } = parseArgs({ options: { seed: text, days: text, every: text, only: text } });
  const options: Options = {
    seed: Number(values.seed ?? 1),
    days: Number(values.days ?? TRADING_DAYS),
    every: Number(values.every ?? 1),
    onDay: (style, results) => {
      const full = results.filter((day) => day.commitments.ratio >= 1).length;
      console.error(
        `${style} ${results[0]?.date}: ${full} of ${results.length} made the Commitments in full`,
      );
    },
  };
  if (values.only === 'justCompliant' || values.only === 'medianMaker')
    return print(await quoteMonth(values.only, options));
  const { ours, baseline, targets } = await justCompliantBenchmark(options);
  print(ours);
  print(baseline);
  for (const [target, met] of Object.entries(targets)) console.log(`${met ? 'met   ' : 'MISSED'} ${target}`);
}

if (require.main === module) void main();
