// How good the cap estimate is, on simulated markets that its constants were not tuned on.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { capEstimatesFeature } from '../../src/main/compliance/forecast/estimates';
import { Rig } from '../../src/main/hosts/practice/rig';
import type { Desk } from '../../src/shared/desk/desk';
import { monitorOf } from '../../src/shared/desk/monitor';
import { Calibration } from '../../src/shared/obligations/forecast/calibration';
import { estimateCaps } from '../../src/shared/obligations/forecast/estimator';
import { forecastDay } from '../../src/shared/obligations/forecast/forecast';
import type { CapBand } from '../../src/shared/obligations/forecast/types';
import { capRuleOf, floorOf, OBLIGATION_NAMES, type ObligationName } from '../../src/shared/obligations/caps';
import { scoreDay } from '../../src/shared/obligations/day';
import { tallyAt } from '../../src/shared/obligations/ledger';

const MARKETS = [
  { name: 'Makers outside the best five', seed: 101, scenario: { wideOutsiders: true } },
  { name: 'Afternoon change of regime', seed: 102, scenario: { afternoonShift: true } },
];
const HISTORY_DAYS = 5;
const SCORED_DAYS = 4;
const HISTORIES = ['with history', 'no history'] as const;
type History = (typeof HISTORIES)[number];

interface Case {
  market: string;
  history: History;
  instrumentDay: string;
  published: number;
  yesterday: number;
  band: CapBand;
  onCourse: boolean;
  missedUnchanged: boolean;
}

/** What the desk says of each instrument now, and what it would say had it never seen a report. */
function look(desk: Desk) {
  return new Map(
    [...desk.terms.keys()].flatMap((isin) => {
      const { situation } = monitorOf(desk, isin) ?? {};
      if (!situation) return [];
      const { obligation, nowUs, tally: ownTally } = situation;
      const { study, record } = desk.instrument(isin);
      const estimate = estimateCaps(study, obligation, { nowUs, ownTally, calibration: new Calibration([]) });
      const forecasts = {
        'with history': forecastDay(situation),
        'no history': forecastDay({ ...situation, estimate }),
      };
      return [[isin, { obligation, forecasts, unchanged: tallyAt(record.ledger, obligation) }] as const];
    }),
  );
}

async function scoredDay(rig: Rig, market: string, yesterday: Desk): Promise<Case[]> {
  await rig.runTo('12:00');
  const noon = look(rig.desk);
  await rig.runTo('15:00');
  const afternoon = look(rig.desk);
  await rig.finishDay();
  return [...afternoon].flatMap(([isin, { obligation, forecasts, unchanged }]) => {
    const venue = rig.desk.instrument(isin).venue ?? undefined;
    const { commitments, strategy } = scoreDay(obligation, unchanged, { venue });
    const missed = {
      commitments: commitments.ratio < 1,
      strategy: strategy.compliantSeconds < strategy.requiredSeconds,
    };
    const caseOf = (name: ObligationName, history: History): Case[] => {
      const published = Number(venue?.[`${name}Cap`]);
      const before = Number(yesterday.instrument(isin).venue?.[`${name}Cap`]);
      const band = noon.get(isin)?.forecasts[history][name].cap.band;
      const free =
        capRuleOf(obligation.listing, name).formula !== 'fixed' &&
        published > (floorOf(obligation.listing, name)?.valueOf() ?? 0);
      if (!free || !band || !before) return [];
      const onCourse = forecasts[history][name].state === 'onCourse';
      const instrumentDay = `${market} ${rig.desk.date} ${isin}`;
      return [
        {
          market,
          history,
          instrumentDay,
          published,
          yesterday: before,
          band,
          onCourse,
          missedUnchanged: missed[name],
        },
      ];
    };
    return OBLIGATION_NAMES.flatMap((name) => HISTORIES.flatMap((history) => caseOf(name, history)));
  });
}

async function casesOf({ name, seed, scenario }: (typeof MARKETS)[number]) {
  const dataDir = mkdtempSync(join(tmpdir(), 'bestfive-bench-'));
  const rig = await Rig.open({
    dataDir,
    features: [capEstimatesFeature],
    venue: { seed, scenario, colleague: true },
  });
  const cases: Case[] = [];
  try {
    await rig.finishDay();
    for (let day = 1; day < HISTORY_DAYS + SCORED_DAYS; day++) {
      const yesterday = rig.desk;
      await rig.nextDay();
      if (day < HISTORY_DAYS) await rig.finishDay();
      else cases.push(...(await scoredDay(rig, name, yesterday)));
    }
  } finally {
    await rig.close();
    rmSync(dataDir, { recursive: true });
  }
  return cases;
}

function summaryOf(cases: Case[]) {
  const percent = (share: number) => `${(100 * share).toFixed(1)}%`;
  const median = (of: (it: Case) => number) => cases.map(of).sort((a, b) => a - b)[cases.length >> 1];
  const error = median((it) => Math.abs(it.band.mid / it.published - 1));
  const yesterday = median((it) => Math.abs(it.yesterday / it.published - 1));
  const onCourse = cases.filter((it) => it.onCourse);
  const missed = onCourse.filter((it) => it.missedUnchanged).length;
  return {
    'instrument-days': new Set(cases.map((it) => it.instrumentDay)).size,
    caps: cases.length,
    'noon error': percent(error),
    "yesterday's": percent(yesterday),
    'ratio (≤ 0.5)': (error / yesterday).toFixed(2),
    'in band (90%)': percent(
      cases.filter(({ band, published }) => band.low <= published && published <= band.high).length /
        cases.length,
    ),
    width: percent(median(({ band, published }) => (band.high - band.low) / published)),
    'on course': percent(onCourse.length / cases.length),
    'then missed (< 2%)': `${missed} of ${onCourse.length}, ${percent(missed / onCourse.length)}`,
  };
}

export async function benchEstimate() {
  const cases: Case[] = [];
  for (const market of MARKETS) cases.push(...(await casesOf(market)));
  const rows = HISTORIES.flatMap((history) =>
    [...MARKETS.map(({ name }) => name), 'Both'].map((market) => {
      const chosen = cases.filter(
        (it) => it.history === history && (market === 'Both' || it.market === market),
      );
      return [`${market}, ${history}`, summaryOf(chosen)];
    }),
  );
  console.table(Object.fromEntries(rows));
}
