// Whether the sheet's odds come true, on simulated markets that nothing was tuned on.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { capEstimatesFeature } from '../../src/main/compliance/forecast/estimates';
import { verdictsFeature } from '../../src/main/compliance/forecast/verdicts';
import { Rig } from '../../src/main/hosts/practice/rig';
import { sum } from '../../src/shared/base/collections';
import { rowStepOf, type Attention } from '../../src/shared/desk/attention';
import type { Desk } from '../../src/shared/desk/desk';
import { evidenceOf } from '../../src/shared/desk/evidence';
import { monitorOf } from '../../src/shared/desk/monitor';
import { recordedTally } from '../../src/shared/desk/quote-record';
import { scoreDay } from '../../src/shared/obligations/day';
import { figuresOf } from '../../src/shared/obligations/evidence';
import type { OutlookState } from '../../src/shared/obligations/forecast/types';
import type { Scenario } from '../../src/venue/simulation/scenario';

interface Market {
  name: string;
  seed: number;
  scenario: Scenario;
}

const MARKETS: Market[] = [
  { name: 'Ordinary', seed: 601, scenario: {} },
  { name: 'Makers outside the best five', seed: 602, scenario: { wideOutsiders: true } },
  { name: 'Afternoon change of regime', seed: 603, scenario: { afternoonShift: true } },
];
const HISTORY_DAYS = 5;
const SCORED_DAYS = 10;
const TIMES = ['11:00', '13:00', '15:00'];
/** A tenth with fewer cases is shown, but not judged. */
const ENOUGH_CASES = 100;

/** Two meanings of unchanged quoting: the quote stands to the close, or the simulated colleague carries on. */
const ENDINGS = ['quote stands', 'colleague carries on'] as const;
type Ending = (typeof ENDINGS)[number];

interface Case {
  market: string;
  time: string;
  state: OutlookState;
  attention: Attention;
  chance: number | null;
  made: Record<Ending, boolean>;
}

/** Each row as the sheet has it now. The function that it gives scores them once the venue has reported. */
function look(desk: Desk, market: string, time: string): () => Case[] {
  const rows = [...desk.terms.keys()].flatMap((isin) => {
    const monitor = monitorOf(desk, isin);
    if (!monitor) return [];
    const { binding, chance } = monitor.forecast;
    const tallies = desk
      .obligations(isin)
      .map((it) => recordedTally(desk.instrument(isin).record, it, Infinity));
    return {
      isin,
      tallies,
      shown: { state: binding.state, chance, attention: rowStepOf(desk, isin).attention },
    };
  });
  return () =>
    rows.map(({ isin, tallies, shown }) => {
      const evidence = evidenceOf(desk, isin);
      const made = {
        'quote stands': evidence.every(
          ({ obligation, venue }, at) => scoreDay(obligation, tallies[at], { venue }).ratio >= 1,
        ),
        'colleague carries on': evidence.every((it) => figuresOf(it).ratio >= 1),
      };
      return { market, time, ...shown, made };
    });
}

async function casesOf({ name, seed, scenario }: Market, scoredDays = SCORED_DAYS): Promise<Case[]> {
  const dataDir = mkdtempSync(join(tmpdir(), 'bestfive-bench-'));
  const rig = await Rig.open({
    dataDir,
    features: [capEstimatesFeature, verdictsFeature],
    venue: { seed, scenario, colleague: true },
  });
  const cases: Case[] = [];
  try {
    for (let day = 0; day < HISTORY_DAYS + scoredDays; day++) {
      if (day > 0) await rig.nextDay();
      const looks = [];
      for (const time of day < HISTORY_DAYS ? [] : TIMES) {
        await rig.runTo(time);
        looks.push(look(rig.desk, name, time));
      }
      await rig.finishDay();
      cases.push(...looks.flatMap((scored) => scored()));
    }
  } finally {
    await rig.close();
    rmSync(dataDir, { recursive: true });
  }
  return cases;
}

const percent = (share: number) => `${(100 * share).toFixed(1)}%`;

function missed(cases: Case[], ending: Ending): string {
  const count = cases.filter(({ made }) => !made[ending]).length;
  return cases.length > 0 ? `${count} of ${cases.length}, ${percent(count / cases.length)}` : 'none';
}

function statesAtEleven(all: Case[], ending: Ending) {
  const cases = all.filter(({ time }) => time === TIMES[0]);
  const of = (chosen: (it: Case) => boolean) => missed(cases.filter(chosen), ending);
  return {
    rows: cases.length,
    'loud, missed (≥ 50%)': of((it) => it.attention !== 'quiet'),
    'loud on spread alone': of((it) => it.attention === 'loud'),
    likely: of((it) => it.state === 'likely'),
    'on course, missed (< 2%)': of((it) => it.state === 'onCourse'),
  };
}

function byTenth(cases: Case[]) {
  return Object.fromEntries(
    Array.from({ length: 10 }, (_, tenth) => {
      const chosen = cases.filter(
        ({ chance }) => chance !== null && Math.min(9, Math.floor(chance * 10)) === tenth,
      );
      const stated = sum(chosen, (it) => it.chance) / chosen.length;
      const outcomes = ENDINGS.map((ending) => {
        const made = chosen.filter((it) => it.made[ending]).length / chosen.length;
        const off = chosen.length >= ENOUGH_CASES && Math.abs(made - stated) > 0.1;
        return [`made, ${ending}`, percent(made) + (off ? ' MISSED' : '')];
      });
      const figures = chosen.length > 0 && { stated: percent(stated), ...Object.fromEntries(outcomes) };
      return [`${10 * tenth} to ${10 * tenth + 10}%`, { cases: chosen.length, ...figures }];
    }),
  );
}

function printOdds(cases: Case[]): void {
  const markets = [...new Set(cases.map(({ market }) => market)), 'All'];
  for (const ending of ENDINGS) {
    console.log(`\nRows at ${TIMES[0]}; ${ending}`);
    const of = (market: string) => cases.filter((it) => market === 'All' || it.market === market);
    console.table(Object.fromEntries(markets.map((market) => [market, statesAtEleven(of(market), ending)])));
  }
  for (const times of [TIMES.slice(0, 1), TIMES]) {
    console.log(`\nOdds at ${times.join(', ')} (within ten points, from ${ENOUGH_CASES} cases)`);
    console.table(byTenth(cases.filter(({ time }) => times.includes(time))));
  }
}

export async function benchOdds(): Promise<void> {
  const cases: Case[] = [];
  for (const market of MARKETS) cases.push(...(await casesOf(market)));
  printOdds(cases);
}
