import type { ReactNode } from 'react';
import { SECOND_US } from '../../../../shared/market/time';
import type { Alternative, ReconciledRow } from '../../../../shared/compliance/reconciliation/reconciliation';
import type { Suspect } from '../../../../shared/compliance/reconciliation/suspects';
import type { Readings } from '../../../../shared/rulebook/readings';
import { previewedDraft } from '../rule-changes/ChangeDialog';
import { explain, useReadOnly } from '../../../shell';
import {
  Badge,
  Button,
  Facts,
  formatClock,
  formatElapsed,
  NONE,
  Notice,
  Panel,
  plural,
  Stack,
} from '../../../ui';
import type { ReportedFigure } from '../../../../shared/obligations/reported';
import { figure, signOf, type Figure } from '../../../../shared/obligations/forecast/figure';
import { dayRatio } from '../../../../shared/obligations/forecast/shown';
import { type SchemeDay } from '../../../../shared/obligations/results';

export const FIGURE_TITLES: Record<ReportedFigure, string> = {
  quotedSeconds: 'Time quoted',
  bestSpread: 'Best spread',
  bestSize: 'Best size',
  ratio: 'Ratio',
};

const QUIET_WORDS: Partial<Record<ReconciledRow['status'], string>> = {
  agrees: "Every figure agrees, within the report's rounding.",
  capsOnly: 'The report gives caps but no figures to compare.',
  notObserved: "The terminal observed nothing of this day, so the venue's figures stand in for ours.",
  notReported: 'The report has no row for this instrument.',
};

function figureWords(
  figure: ReportedFigure,
  value: number | string | null | undefined,
  decimals: number,
): string {
  if (value === null || value === undefined) return NONE;
  if (figure === 'quotedSeconds') return formatElapsed(Math.round(Number(value) * SECOND_US));
  const rounded = (number: number): number => Number(number.toFixed(decimals));
  return figure === 'ratio' ? `${rounded(Number(value) * 100)}%` : String(rounded(Number(value)));
}

/** Unobserved time can only add to the time quoted, but may move the averages either way. */
function ourFigure(day: SchemeDay, name: ReportedFigure): Figure {
  if (name === 'ratio') return dayRatio(day);
  const open = name === 'quotedSeconds' ? 'atLeast' : 'estimate';
  return figure(day.coverage === 'complete' ? 'exact' : open, 'count', day[name] ?? 0);
}

export function oursAndTheirs(
  { ours, theirs, status }: ReconciledRow,
  figure: ReportedFigure,
  decimals = 2,
): [string, string] {
  const own = status === 'notObserved' ? null : ours?.[figure];
  const bound = own !== null && ours ? signOf(ourFigure(ours, figure)) : '';
  return [bound + figureWords(figure, own, decimals), figureWords(figure, theirs?.[figure], decimals)];
}

function Intervals({ suspect: { words, spans, count, totalUs, exact } }: { suspect: Suspect }): ReactNode {
  return (
    <li>
      {words}: {formatElapsed(totalUs)} in {plural(count, 'interval')}{' '}
      {exact && (
        <Badge tone="info" filled>
          Matches the difference
        </Badge>
      )}
      <div className="muted">
        {spans.map(({ fromUs, toUs }) => `${formatClock(fromUs)}–${formatClock(toUs)}`).join(', ')}
        {count > spans.length && `, and ${count - spans.length} shorter`}
      </div>
    </li>
  );
}

function OtherReading({ alternative, row }: { alternative: Alternative; row: ReconciledRow }): ReactNode {
  const { words, explains, readings } = alternative;
  const readOnly = useReadOnly();
  const [reading] = Object.entries(readings ?? {}) as [keyof Readings, string][];
  const figures = explains.map((figure) => FIGURE_TITLES[figure].toLowerCase()).join(' and ');
  return (
    <li>
      If {words},{' '}
      {explains.length === row.differing.length ? 'every figure agrees' : `we agree on ${figures}`}.{' '}
      {reading && !readOnly && (
        <Button
          kind="link"
          onClick={() => previewedDraft.set({ type: 'reading', name: reading[0], choice: reading[1] })}
        >
          Preview that reading
        </Button>
      )}
    </li>
  );
}

function Explanations({ row }: { row: ReconciledRow }): ReactNode {
  return (
    <>
      <table className="table" aria-label="Figures that differ">
        <thead>
          <tr>
            <th scope="col">Figure</th>
            <th scope="col" className="num">
              Ours
            </th>
            <th scope="col" className="num">
              Venue
            </th>
          </tr>
        </thead>
        <tbody>
          {row.differing.map((figure) => (
            <tr key={figure}>
              <th scope="row">{FIGURE_TITLES[figure]}</th>
              {oursAndTheirs(row, figure, 4).map((words, side) => (
                <td key={side} className="num">
                  {words}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <h3>Would another reading explain it?</h3>
      {row.alternatives.length === 0 && <p className="muted">No other open reading explains it.</p>}
      <ul className="stack">
        {row.alternatives.map((it) => (
          <OtherReading key={it.words} alternative={it} row={row} />
        ))}
      </ul>
      <h3>Intervals that could explain it</h3>
      {row.suspects.length === 0 && <p className="muted">No interval in our record accounts for it.</p>}
      <ul className="stack">
        {row.suspects.map((suspect) => (
          <Intervals key={suspect.words} suspect={suspect} />
        ))}
      </ul>
    </>
  );
}

export function Difference({ date, row }: { date: string; row: ReconciledRow }): ReactNode {
  const { isin, ours } = row;
  const caps = row.schemes.map(({ title, cap, capBasis, unit }): [string, string] => [
    `${title} cap`,
    cap === null ? 'unknown' : `${Number(cap.toFixed(4))} ${unit} (${capBasis})`,
  ]);
  const why = ours && (
    <Button small onClick={() => explain({ isin, scheme: ours.scheme, date })}>
      Why?
    </Button>
  );
  return (
    <Panel title={row.description} actions={why}>
      <Stack>
        {ours && <Facts of={[['ISIN', isin], ...caps]} />}
        {QUIET_WORDS[row.status] && <p className="muted">{QUIET_WORDS[row.status]}</p>}
        {row.remarks.map((remark) => (
          <Notice key={remark} tone="warn">
            {remark}
          </Notice>
        ))}
        {row.differing.length > 0 && <Explanations row={row} />}
      </Stack>
    </Panel>
  );
}
