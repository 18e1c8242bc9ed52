// One line of the benchmark's table.
export interface Row {
  work: string;
  figure: string;
  baseline: string;
  ratio: number;
  /** Absent where the line only informs. */
  target?: { words: string; held: boolean };
}

type Judged = Pick<Row, 'ratio' | 'target'>;

export function atLeast(least: number, ratio: number): Judged {
  return { ratio, target: { words: `≥ ${least}`, held: ratio >= least } };
}

export function atMost(most: number, ratio: number): Judged {
  return { ratio, target: { words: `≤ ${most}`, held: ratio <= most } };
}

/** By nearest rank. */
export function percentile(values: readonly number[], percent: number) {
  if (values.length === 0) throw new Error('nothing was measured');
  return [...values].sort((a, b) => a - b)[Math.ceil((values.length * percent) / 100) - 1];
}

export function rounded(value: number) {
  return value.toLocaleString('en', { maximumSignificantDigits: 3 });
}

export function duration(ms: number) {
  return ms < 1000 ? `${rounded(ms)} ms` : `${rounded(ms / 1000)} s`;
}

export function rate(count: number, ms: number) {
  return `${rounded((count * 1000) / ms)}/s`;
}

export function megabytes(bytes: number) {
  return `${rounded(bytes / 1e6)} MB`;
}

/** In Markdown, as docs/performance.md has it. */
export function tableOf(rows: readonly Row[]) {
  const head = ['Work', 'Figure', 'Baseline', 'Ratio', 'Target', 'Result'];
  const body = rows.map(({ work, figure, baseline, ratio, target }) => {
    const judged = target ? [target.words, target.held ? 'held' : 'MISSED'] : ['', ''];
    return [work, figure, baseline, rounded(ratio), ...judged];
  });
  const widths = head.map((_, column) => Math.max(...[head, ...body].map((cells) => cells[column].length)));
  return [head, widths.map((width) => '-'.repeat(width)), ...body]
    .map((cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`)
    .join('\n');
}
