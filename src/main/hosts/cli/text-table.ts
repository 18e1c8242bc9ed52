export interface TextColumn<Row> {
  title: string;
  right?: boolean;
  cell(row: Row): string;
}

/** Aligned columns under a ruled header. */
export function textTable<Row>(columns: readonly TextColumn<Row>[], rows: readonly Row[]): string {
  const titles = columns.map((column) => column.title);
  const body = rows.map((row) => columns.map((column) => column.cell(row)));
  const widths = titles.map((title, at) =>
    body.reduce((widest, cells) => Math.max(widest, cells[at]?.length ?? 0), title.length),
  );
  const pad = (text: string, at: number): string =>
    columns[at]?.right ? text.padStart(widths[at] ?? 0) : text.padEnd(widths[at] ?? 0);
  const rule = widths.map((width) => '-'.repeat(width));
  return [titles, rule, ...body].map((cells) => cells.map(pad).join('  ').trimEnd()).join('\n');
}

export function wrap(text: string, indent = '  ', width = 110): string {
  const lines = [''];
  for (const word of text.split(' ')) {
    const line = lines.pop() ?? '';
    if (line === '') lines.push(word);
    else if (line.length + word.length < width) lines.push(`${line} ${word}`);
    else lines.push(line, indent + word);
  }
  return lines.join('\n');
}
