import type { ReactNode } from 'react';
import type { FilePreview, ImportSummary } from '../../../../shared/compliance/imports/api';
import type { FileOptions } from '../../../../shared/compliance/imports/options';
import { Facts, Select } from '../../../ui';

type TablePreview = Extract<FilePreview, { format: 'table' }>;
type Columns = NonNullable<FileOptions['columns']>;

function Cells({ label, head, rows }: { label: string; head: ReactNode; rows: string[][] }): ReactNode {
  return (
    <div className="import-cells" role="region" aria-label={label} tabIndex={0}>
      <table className="table">
        <thead>{head}</thead>
        <tbody>
          {rows.map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, column) => (
                <td key={column}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** The changes that give a column to `field`, or to none, and take it from any other. */
function assign({ fields }: TablePreview, column: number, field: string): Columns {
  const freed = fields.filter((it) => it.column === column).map((it) => [it.name, ''] as const);
  return { ...Object.fromEntries(freed), ...(field && { [field]: `#${column + 1}` }) };
}

export function FileRows({
  preview,
  onMap,
}: {
  preview: FilePreview;
  onMap(columns: Columns): void;
}): ReactNode {
  if (preview.format === 'fix') {
    return (
      <section>
        <h3>
          In the file <span className="muted">FIX messages</span>
        </h3>
        <pre
          className="import-cells mono"
          role="region"
          aria-label="The first lines of the file"
          tabIndex={0}
        >
          {preview.lines.join('\n')}
        </pre>
      </section>
    );
  }
  const choices = [
    { value: '', label: 'not used' },
    ...preview.fields.map(({ name, required, column }) => ({
      value: name,
      label: name.replaceAll('_', ' ') + (required && column === null ? ' (needed)' : ''),
    })),
  ];
  const head = (
    <tr>
      {preview.headings.map((heading, column) => (
        <th key={column}>
          <Select
            label={heading || `Column ${column + 1}`}
            options={choices}
            value={preview.fields.find((field) => field.column === column)?.name ?? ''}
            onChange={(field) => onMap(assign(preview, column, field))}
          />
        </th>
      ))}
    </tr>
  );
  return (
    <section>
      <h3>
        In the file <span className="muted">{preview.layout}</span>
      </h3>
      <Cells label="The first rows of the file" head={head} rows={preview.rows} />
    </section>
  );
}

export function ReadRows({ summary }: { summary: ImportSummary }): ReactNode {
  const head = (
    <tr>
      {summary.headings.map((heading, column) => (
        <th key={column}>{heading}</th>
      ))}
    </tr>
  );
  return (
    <section>
      <h3>Read as</h3>
      <Facts of={summary.facts} />
      <Cells label="The first rows as they were read" head={head} rows={summary.rows} />
    </section>
  );
}
