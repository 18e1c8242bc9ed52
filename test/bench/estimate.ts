// How good the cap estimate is, on simulated markets that its constants were not tuned on.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { capEstimatesFeature } from '../../src/main/compliance/forecast/estimates';
import { Rig } from '../../src/main/hosts/practice/rig';
import type { Desk } from '../../src/shared/desk/desk';
import { monitorOf } from '../../src/shared/desk/monitor';
import { Calibration } from '../../src/shared/obligations/forecast/calibration';
import type { CapBand } from '../../src/shared/obligations/forecast/types';
import { floorOf } from '../../src/shared/obligations/caps';
import { scoreDay } from '../../src/shared/obligations/day';
import { estimateCap } from '../../src/shared/obligations/forecast/estimator';
import { studyFor } from '../../src/shared/desk/state';
import { outlookOf } from '../../src/shared/obligations/forecast/outlook';
import { reportedFor } from '../../src/shared/obligations/reported';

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

/** What the desk says of each obligation now, and what it would say had it never seen a report. */
function look(desk: Desk) {
  return new Map(
    [...desk.terms.keys()].flatMap((isin) =>
      (monitorOf(desk, isin)?.schemes ?? []).map(({ situation, outlook }) => {
        const { obligation, nowUs, tally: ownTally } = situation;
        const instrument = desk.instrument(isin);
        const estimate = estimateCap(studyFor(instrument, obligation), obligation, {
          nowUs,
          ownTally,
          calibration: new Calibration([]),
        });
        const outlooks = { 'with history': outlook, 'no history': outlookOf({ ...situation, estimate }) };
        return [
          isin + outlook.scheme,
          { obligation, outlooks, unchanged: recordedTally(instrument.record, obligation, Infinity) },
        ] as const;
      }),
    ),
  );
}

async function scoredDay(rig: Rig, market: string, yesterday: Desk): Promise<Case[]> {
  await rig.runTo('12:00');
  const noon = look(rig.desk);
  await rig.runTo('15:00');
  const afternoon = look(rig.desk);
  await rig.finishDay();
  return [...afternoon].flatMap(([key, { obligation, outlooks, unchanged }]) => {
    const { isin } = obligation.listing;
    const venue = reportedFor(rig.desk.instrument(isin).venue, obligation);
    const published = Number(venue?.cap);
    const before = Number(reportedFor(yesterday.instrument(isin).venue, obligation)?.cap);
    const free =
      obligation.scheme.cap.formula !== 'fixed' && published > (floorOf(obligation)?.valueOf() ?? 0);
    return HISTORIES.flatMap((history): Case[] => {
      const band = noon.get(key)?.outlooks[history].cap.band;
      if (!free || !band || !before) return [];
      return [
        {
          market,
          history,
          instrumentDay: `${market} ${rig.desk.date} ${isin}`,
          published,
          yesterday: before,
          band,
          onCourse: outlooks[history].state === 'onCourse',
          missedUnchanged: scoreDay(obligation, unchanged, { venue }).ratio < 1,
        },
      ];
    });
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
