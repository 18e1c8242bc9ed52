import type { ReactNode } from 'react';
import { dayChartTopic, monitorTopic, type MonitorView } from '../../../shared/desk/api';
import type { Advice } from '../../../shared/obligations/forecast/types';
import { sizeWords } from '../../../shared/obligations/forecast/words';
import { formatMicros, MICROS } from '../../../shared/market/units';
import type { ObligationName } from '../../../shared/obligations/caps';
import type { SpreadUnit } from '../../../shared/rulebook/schema';
import { explain, useTopicState, type InstrumentProps } from '../../shell';
import {
  Button,
  formatElapsed,
  formatMinute,
  hoursOwed,
  Loaded,
  NONE,
  Notice,
  OutlookBadge,
  percent,
} from '../../ui';
import { DayChart } from './chart/DayChart';
import {
  capBasisWords,
  capFigure,
  CountingBadge,
  OBLIGATION_TITLES,
  OBLIGATIONS,
  spreadFigure,
} from './looks';
import { adviseTicket } from './ticket/advice';
import './monitor.css';

interface LineProps {
  title: string;
  cell(name: ObligationName): ReactNode;
  onClick?(name: ObligationName): void;
}

function Line({ title, cell, onClick }: LineProps): ReactNode {
  return (
    <tr>
      {title ? <th scope="row">{title}</th> : <td />}
      {OBLIGATIONS.map((name) => (
        <td key={name} className={onClick && 'monitor-figure'} onClick={() => onClick?.(name)}>
          {cell(name)}
        </td>
      ))}
    </tr>
  );
}

function Figure({ value, note }: { value: ReactNode; note: ReactNode }): ReactNode {
  return (
    <>
      {value} <small className="muted">{note}</small>
    </>
  );
}

function AdviceCell(props: { advice: Advice | null; unit: SpreadUnit; onUse(): void }): ReactNode {
  const { advice, unit, onUse } = props;
  if (!advice) return <span className="muted">{NONE}</span>;
  const { widestSpread, smallestSize, forUs, latestStartUs } = advice;
  // Cut, not rounded: a limit is never shown wider than it is.
  const spread =
    widestSpread === null ? '' : ` within ${Math.floor((widestSpread * 100) / MICROS) / 100} ${unit}`;
  return (
    <>
      <Button kind="link" title="Put this quote in the ticket" onClick={onUse}>
        {formatMicros(smallestSize)}
        {spread}
      </Button>
      <small className="muted monitor-when">
        for {hoursOwed(forUs)}, start by {formatMinute(latestStartUs)}
      </small>
    </>
  );
}

function Obligations({ isin, view }: InstrumentProps & { view: MonitorView }): ReactNode {
  const { forecast, figures, now, counting, maxSizeDifferencePct } = view;
  const { unit, minSize, bestSpread, bestSize } = figures;
  const spread = (value: number | null | undefined): string =>
    value === null || value === undefined ? NONE : `${spreadFigure(value, unit)} ${unit}`;
  const settled = figures.commitments.verdict !== 'undetermined';
  const why = (obligation: ObligationName): void => explain({ isin, obligation });
  const size = (value: number | null | undefined): string => (value ? sizeWords(value) : NONE);
  return (
    <table className="monitor-table" aria-label="Obligations today">
      <thead>
        <tr>
          <td />
          {OBLIGATIONS.map((name) => (
            <th key={name} scope="col">
              {OBLIGATION_TITLES[name]}{' '}
              <Button kind="link" aria-label={`Why: ${OBLIGATION_TITLES[name]}`} onClick={() => why(name)}>
                Why?
              </Button>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        <Line
          title="The day"
          onClick={why}
          cell={(name) => <OutlookBadge state={forecast[name].state} title={forecast[name].why} />}
        />
        <Line title="Now" onClick={why} cell={(name) => <CountingBadge counting={counting[name]} />} />
        <Line
          title="Time"
          onClick={why}
          cell={(name) => (
            <Figure
              value={formatElapsed(forecast[name].countedUs)}
              note={`of ${hoursOwed(forecast[name].requiredUs)}`}
            />
          )}
        />
        <Line
          title="Spread"
          onClick={why}
          cell={(name) =>
            name === 'strategy' ? (
              <Figure value={spread(now?.spread)} note="now" />
            ) : (
              <Figure value={spread(bestSpread)} note="best five hours" />
            )
          }
        />
        <Line
          title="Cap"
          onClick={why}
          cell={(name) => (
            <Figure
              value={capFigure(forecast[name].cap, unit)}
              note={capBasisWords(forecast[name].cap, unit)}
            />
          )}
        />
        <Line
          title="Size"
          onClick={why}
          cell={(name) =>
            name === 'strategy' ? (
              <Figure value={size(now?.size)} note={`now, min ${minSize}`} />
            ) : (
              <Figure value={size(bestSize)} note={`best five hours, min ${minSize}`} />
            )
          }
        />
        <Line
          title=""
          onClick={why}
          cell={(name) =>
            name === 'strategy' ? (
              <Figure
                value={now ? `${Math.ceil(now.sizeDifferencePct)}%` : NONE}
                note={`size gap, max ${maxSizeDifferencePct}%`}
              />
            ) : (
              <Figure
                value={`${settled ? '' : '~'}${percent(forecast.commitments.ratio.unchanged)}`}
                note={settled ? 'ratio' : `forecast, ${percent(figures.commitments.ratio)} certain`}
              />
            )
          }
        />
        <Line
          title="Advice"
          cell={(name) => (
            <AdviceCell advice={forecast[name].advice} unit={unit} onUse={() => adviseTicket(isin, name)} />
          )}
        />
      </tbody>
    </table>
  );
}

export function Monitor({ isin }: InstrumentProps): ReactNode {
  const chart = useTopicState(dayChartTopic, isin);
  return (
    <Loaded state={useTopicState(monitorTopic, isin)} empty="This instrument has no obligation today">
      {(view) => (
        <div className="monitor dims-when-stale">
          <div className="monitor-glance">
            <Obligations isin={isin} view={view} />
            <p className="monitor-words">{view.counting.overall.words}</p>
            <Loaded state={chart}>{(day) => <DayChart key={isin} view={day} isin={isin} />}</Loaded>
          </div>
          <div className="monitor-reasons">
            {view.unobservedUs > 0 && (
              <Notice tone="warn">
                {hoursOwed(view.unobservedUs)} of today was not observed: it is neither counted nor missed.
              </Notice>
            )}
            {OBLIGATIONS.map((name) => (
              <p key={name}>
                <strong>{OBLIGATION_TITLES[name]}.</strong> {view.forecast[name].why}{' '}
                {view.forecast[name].earns}
              </p>
            ))}
          </div>
        </div>
      )}
    </Loaded>
  );
}
