import { placeOf, type PastEstimate } from '../../../shared/obligations/forecast/backtest';
import { PLACE_WORDS, scoreSentences, UNCALIBRATED } from '../../../shared/obligations/forecast/score-words';
import type { Backtest } from '../../compliance/forecast/backtest';
import { textTable, wrap, type TextColumn } from './text-table';

function capColumn(title: string, name: 'low' | 'mid' | 'high' | 'reported'): TextColumn<PastEstimate> {
  return { title, right: true, cell: (row) => row[name]?.toFixed(2) ?? '-' };
}

const COLUMNS: TextColumn<PastEstimate>[] = [
  { title: 'Date', cell: (row) => row.date },
  { title: 'ISIN', cell: (row) => row.isin },
  { title: 'Scheme', cell: (row) => row.title },
  capColumn('Low', 'low'),
  capColumn('Estimate', 'mid'),
  capColumn('High', 'high'),
  capColumn('Reported', 'reported'),
  { title: 'Unit', cell: (row) => row.unit },
  { title: 'Earlier reports', right: true, cell: (row) => String(row.reports || UNCALIBRATED) },
  {
    title: 'The cap was',
    cell(row) {
      const place = placeOf(row);
      return place ? PLACE_WORDS[place] : 'Not reported';
    },
  },
];

export function formatBacktest({ at, history, estimates, score, notes }: Backtest): string {
  const from = history
    ? "the books until then and earlier days' reports"
    : "that day's books until then, alone";
  const unscored =
    estimates.length > 0
      ? ['No reported cap above its floor is known to score them by. See --venue-report.']
      : [];
  return [
    `Cap estimates at ${at}, from ${from}`,
    ...(estimates.length > 0 ? [textTable(COLUMNS, estimates)] : []),
    [...(score ? scoreSentences(score) : unscored), ...notes].map((it) => wrap(it)).join('\n'),
  ].join('\n\n');
}
