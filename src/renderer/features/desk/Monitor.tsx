import { useState, type ReactNode } from 'react';
import { dayChartTopic, monitorTopic, type MonitorView, type SchemeView } from '../../../shared/desk/api';
import { pricesWords } from '../../../shared/obligations/forecast/advised-quote';
import { figureText } from '../../../shared/obligations/forecast/figure';
import { limitWords, sizeWords } from '../../../shared/obligations/forecast/words';
import { explain, useTopicState, type InstrumentProps } from '../../shell';
import { Button, formatMinute, hoursOwed, Loaded, NONE, Notice, OutlookBadge } from '../../ui';
import { DayChart } from './chart/DayChart';
import { capBasisWords, CountingBadge, isBeforeStart, NotStarted, spreadFigure } from './looks';
import { adviseTicket } from './ticket/advice';
import './monitor.css';
import { bestHoursWords } from '../../../shared/obligations/scheme-words';
import { Mark, outlookLook } from '../../ui/Badge';
import { UNCALIBRATED } from '../../../shared/obligations/forecast/score-words';

function Noted({ value, note }: { value: ReactNode; note: ReactNode }): ReactNode {
  return (
    <>
      {value} <small className="muted">{note}</small>
    </>
  );
}

function AdviceCell({ view, onUse }: { view: SchemeView; onUse(): void }): ReactNode {
  const {
    advised,
    outlook: { advice, unit },
  } = view;
  if (!advice || !advised) return <span className="muted">{NONE}</span>;
  const { widestSpread, forUs, latestStartUs } = advice;
  const within = widestSpread === null ? '' : ` within ${limitWords({ spreadUnit: unit }, widestSpread)}`;
  return (
    <>
      <Button
        kind="link"
        title={`Put this quote in the ticket: ${advised.size} a side${within}`}
        onClick={onUse}
      >
        {advised.size}
        {advised.prices ? ` at ${pricesWords(advised.prices)}` : within}
      </Button>
      <small className="muted monitor-when">
        for {hoursOwed(forUs)}, start by {formatMinute(latestStartUs)}
      </small>
    </>
  );
}

/** More columns than this would not be readable in the panel. */
const MOST_COLUMNS = 2;

function spreadCell({ figures, now }: SchemeView): ReactNode {
  const averaged = figures.method === 'bestHours';
  const value = averaged ? figures.bestSpread : (now?.spread ?? null);
  const words = value === null ? NONE : `${spreadFigure(value, figures.unit)} ${figures.unit}`;
  return <Noted value={words} note={averaged ? bestHoursWords(figures) : 'now'} />;
}

/** The column has room for the band or for the warning. The chart below has the band too. */
function capCell({ outlook: { cap, shown, unit } }: SchemeView): ReactNode {
  const words = capBasisWords(cap, unit);
  const warning = <span title={`No venue report yet: ${words}`}>{UNCALIBRATED}</span>;
  return <Noted value={figureText(shown.cap)} note={cap.band?.reports === 0 ? warning : words} />;
}

function sizeCell({ figures, now }: SchemeView): ReactNode {
  const averaged = figures.method === 'bestHours';
  const value = averaged ? figures.bestSize : now?.size;
  const least = figures.minSize > 0 ? `, min ${figures.minSize}` : '';
  return (
    <Noted
      value={value ? sizeWords(value) : NONE}
      note={`${averaged ? bestHoursWords(figures) : 'now'}${least}`}
    />
  );
}

/** The ratio where that is what counts, else how far the two sizes differ. */
function lastCell({ figures, ratio, now, maxSizeDifferencePct }: SchemeView): ReactNode {
  if (figures.method === 'bestHours' || figures.judgedBy === 'meanRatio') {
    const note = ratio.least ? `ratio, ${figureText(ratio.least)} certain` : 'ratio';
    return <Noted value={figureText(ratio.close)} note={note} />;
  }
  if (maxSizeDifferencePct === null) return null;
  return (
    <Noted
      value={now ? `${Math.ceil(now.sizeDifferencePct)}%` : NONE}
      note={`size gap, max ${maxSizeDifferencePct}%`}
    />
  );
}

const LINES: [title: string, cell: (view: SchemeView) => ReactNode][] = [
  [
    'The day',
    ({ outlook, counting, now }) =>
      !now && isBeforeStart(outlook.state, counting) ? (
        <NotStarted />
      ) : (
        <OutlookBadge
          state={outlook.state}
          partial={outlook.partial}
          odds={outlook.shown.odds}
          title={outlook.why}
        />
      ),
  ],
  [
    'Now',
    ({ counting, outlook }) => <CountingBadge counting={counting} quiet={outlook.state === 'likely'} />,
  ],
  [
    'Time',
    ({ outlook }) => (
      <Noted value={figureText(outlook.shown.time)} note={`of ${hoursOwed(outlook.requiredUs)}`} />
    ),
  ],
  ['Spread', spreadCell],
  ['Cap', capCell],
  ['Size', sizeCell],
  ['', lastCell],
];

function Obligations({ isin, schemes }: InstrumentProps & { schemes: SchemeView[] }): ReactNode {
  return (
    <table className="monitor-table" aria-label="Obligations today">
      <thead>
        <tr>
          <td />
          {schemes.map(({ outlook: { scheme, title } }) => (
            <th key={scheme} scope="col">
              {title}{' '}
              <Button kind="link" aria-label={`Why: ${title}`} onClick={() => explain({ isin, scheme })}>
                Why?
              </Button>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {LINES.map(([title, cell]) => (
          <tr key={title}>
            {title ? <th scope="row">{title}</th> : <td />}
            {schemes.map((view) => (
              <td
                key={view.outlook.scheme}
                className="monitor-figure"
                onClick={() => explain({ isin, scheme: view.outlook.scheme })}
              >
                {cell(view)}
              </td>
            ))}
          </tr>
        ))}
        <tr>
          <th scope="row">Advice</th>
          {schemes.map((view) => (
            <td key={view.outlook.scheme}>
              <AdviceCell view={view} onUse={() => adviseTicket(isin, view.outlook.scheme)} />
            </td>
          ))}
        </tr>
      </tbody>
    </table>
  );
}

/** Where there are many, each one's state, and the figures of the one that binds until another is picked. */
function Schemes({ isin, view: { schemes, binding } }: InstrumentProps & { view: MonitorView }): ReactNode {
  const [picked, setPicked] = useState<string | null>(null);
  if (schemes.length <= MOST_COLUMNS) return <Obligations isin={isin} schemes={schemes} />;
  const shown = schemes.some(({ outlook }) => outlook.scheme === picked) ? picked : binding;
  return (
    <>
      <div className="monitor-schemes" role="group" aria-label="Schemes">
        {schemes.map(({ outlook: { scheme, title, state, partial } }) => {
          const { word, ...look } = outlookLook(state, partial);
          return (
            <button
              key={scheme}
              type="button"
              aria-pressed={scheme === shown}
              title={`${title}: ${word}`}
              onClick={() => setPicked(scheme)}
            >
              <Mark {...look} label={word} /> <span className="truncate">{title}</span>
            </button>
          );
        })}
      </div>
      <Obligations isin={isin} schemes={schemes.filter(({ outlook }) => outlook.scheme === shown)} />
    </>
  );
}

export function Monitor({ isin }: InstrumentProps): ReactNode {
  const chart = useTopicState(dayChartTopic, isin);
  return (
    <Loaded state={useTopicState(monitorTopic, isin)} empty="This instrument has no obligation today">
      {(view) => (
        <div className="monitor dims-when-stale">
          <div className="monitor-glance">
            <Schemes key={isin} isin={isin} view={view} />
            <p className="monitor-words">{view.counting.words}</p>
            <Loaded state={chart}>{(day) => <DayChart key={isin} view={day} isin={isin} />}</Loaded>
          </div>
          <div className="monitor-reasons">
            {view.unobservedUs > 0 && (
              <Notice tone="warn">
                {hoursOwed(view.unobservedUs)} of today was not observed: it is neither counted nor missed.
              </Notice>
            )}
            {view.schemes.map(({ outlook: { scheme, title, why, earns } }) => (
              <p key={scheme}>
                <strong>{title}.</strong> {why} {earns}
              </p>
            ))}
          </div>
        </div>
      )}
    </Loaded>
  );
}
