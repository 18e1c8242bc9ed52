import type { ReactNode } from 'react';
import type { DayChartView } from '../../../shared/api/desk';
import type { ObligationName } from '../../../shared/obligations/caps';
import { OBLIGATION_TITLES, OBLIGATIONS } from '../looks';
import { DayStrip, StripLegend } from './DayStrip';
import { PLOT_LEFT_PX, PLOT_RIGHT_PX } from './spread-plot';
import { SpreadChart } from './SpreadChart';

const SHORT_TITLES: Record<ObligationName, string> = { strategy: 'Strat.', commitments: 'Com.' };

/** The spreads, with the day's strips under them on the same time axis. `height` is in pixels. */
export function DayChart(props: { view: DayChartView; only?: ObligationName; height?: number }): ReactNode {
  const { view, only, height } = props;
  const names = only ? [only] : OBLIGATIONS;
  return (
    <div className="day-chart" style={{ height }}>
      <SpreadChart view={view} only={only} />
      {names.map((name) => (
        <div key={name} className="day-chart-strip" style={{ paddingRight: PLOT_RIGHT_PX }}>
          <span aria-hidden style={{ width: PLOT_LEFT_PX }}>{only ? '' : SHORT_TITLES[name]}</span>
          <DayStrip label={OBLIGATION_TITLES[name]} window={view.window} stretches={view.strips[name]} />
        </div>
      ))}
      <div style={{ paddingLeft: PLOT_LEFT_PX }}>
        <StripLegend stretches={names.flatMap((name) => view.strips[name])} totals={Boolean(only)} />
      </div>
    </div>
  );
}
