import { useState, type ReactNode } from 'react';
import type { DayChartView } from '../../../../shared/desk/api';
import { brusselsDate, type EpochUs } from '../../../../shared/market/time';
import type { ObligationName } from '../../../../shared/obligations/caps';
import { navigate } from '../../../shell';
import { Button, formatClock } from '../../../ui';
import { OBLIGATION_TITLES, OBLIGATIONS } from '../looks';
import { DayStrip, StripLegend } from './DayStrip';
import { PLOT_LEFT_PX, PLOT_RIGHT_PX } from './spread-plot';
import { SpreadChart } from './SpreadChart';

const SHORT_TITLES: Record<ObligationName, string> = { strategy: 'Strat.', commitments: 'Com.' };

interface Props {
  view: DayChartView;
  only?: ObligationName;
  /** With it, a click on a strip offers a replay of that moment. */
  isin?: string;
  /** In pixels; without it the chart fills a flex column. */
  height?: number;
}

function ReplayLink({ isin, atUs }: { isin: string; atUs: EpochUs }): ReactNode {
  const replay = (): void => navigate('replay', { date: brusselsDate(atUs), atUs: String(atUs), isin });
  return (
    <Button kind="link" onClick={replay}>
      Replay from {formatClock(atUs)}
    </Button>
  );
}

/** The spreads, with the day's strips under them on the same time axis. */
export function DayChart({ view, only, isin, height }: Props): ReactNode {
  const [pickedUs, setPickedUs] = useState<EpochUs | null>(null);
  const names = only ? [only] : OBLIGATIONS;
  return (
    <div className="day-chart" style={{ height }}>
      <SpreadChart view={view} only={only} />
      {names.map((name) => (
        <div key={name} className="day-chart-strip" style={{ paddingRight: PLOT_RIGHT_PX }}>
          <span aria-hidden style={{ width: PLOT_LEFT_PX }}>
            {only ? '' : SHORT_TITLES[name]}
          </span>
          <DayStrip
            label={OBLIGATION_TITLES[name]}
            window={view.window}
            stretches={view.strips[name]}
            onPick={setPickedUs}
          />
        </div>
      ))}
      <div className="day-chart-foot" style={{ paddingLeft: PLOT_LEFT_PX }}>
        <StripLegend stretches={names.flatMap((name) => view.strips[name])} totals={Boolean(only)} />
        {isin && pickedUs !== null && <ReplayLink isin={isin} atUs={pickedUs} />}
      </div>
    </div>
  );
}
