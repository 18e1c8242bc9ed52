import { useState, type ReactNode } from 'react';
import type { DayChartView } from '../../../../shared/desk/api';
import { terminalDate, type EpochUs } from '../../../../shared/market/time';
import { navigate } from '../../../shell';
import { Button, formatClock } from '../../../ui';
import { DayStrip, StripLegend } from './DayStrip';
import { PLOT_LEFT_PX, PLOT_RIGHT_PX } from './spread-plot';
import { SpreadChart } from './SpreadChart';

interface Props {
  view: DayChartView;

  /** A scheme's id. */
  only?: string;
  /** With it, a click on a strip offers a replay of that moment. */
  isin?: string;
  /** In pixels; without it the chart fills a flex column. */
  height?: number;
}

function ReplayLink({ isin, atUs }: { isin: string; atUs: EpochUs }): ReactNode {
  const replay = (): void => navigate('replay', { date: terminalDate(atUs), atUs: String(atUs), isin });
  return (
    <Button kind="link" onClick={replay}>
      Replay from {formatClock(atUs)}
    </Button>
  );
}

/** The spreads, with the day's strips under them on the same time axis. */
export function DayChart({ view, only, isin, height }: Props): ReactNode {
  const [pickedUs, setPickedUs] = useState<EpochUs | null>(null);
  const shown = view.schemes.filter(({ scheme }) => !only || scheme === only);
  return (
    <div className="day-chart" style={{ height }}>
      <SpreadChart view={view} only={only} />
      {shown.map(({ scheme, title, strip }) => (
        <div key={scheme} className="day-chart-strip" style={{ paddingRight: PLOT_RIGHT_PX }}>
          <span aria-hidden className="truncate" title={title} style={{ width: PLOT_LEFT_PX }}>
            {only ? '' : title}
          </span>
          <DayStrip label={title} window={view.window} stretches={strip} onPick={setPickedUs} />
        </div>
      ))}
      <div className="day-chart-foot" style={{ paddingLeft: PLOT_LEFT_PX }}>
        <StripLegend stretches={shown.flatMap(({ strip }) => strip)} totals={Boolean(only)} />
        {isin && pickedUs !== null && <ReplayLink isin={isin} atUs={pickedUs} />}
      </div>
    </div>
  );
}
