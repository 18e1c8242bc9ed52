import type { ReactNode } from 'react';
import type { PeriodsView } from '../../../../shared/compliance/standings/api';
import { groupBy } from '../../../../shared/base/collections';
import { datesBetween, quarterOf, weekdayOf } from '../../../../shared/market/dates';
import { classes, formatDate, Mark, type Look } from '../../../ui';
import { heatClass } from './HeatStrip';
import { cellWords, monthTitle, VERDICT_WORDS } from '../words';
import { certainPart, figureText } from '../../../../shared/obligations/forecast/figure';

const WEEKDAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri'];
const SOURCE_TAGS = { quotes: '', import: 'log', venue: 'venue', none: '' };
const LOOKS: Record<keyof typeof VERDICT_WORDS, Look> = {
  met: { tone: 'good', shape: 'check' },
  partlyMet: { tone: 'warn' },
  missed: { tone: 'bad' },
  undetermined: { tone: 'muted', shape: 'diamond' },
};

interface Props {
  month: string;
  calendar: NonNullable<PeriodsView['calendar']>;

  markedDate: string | null;
  onPick(date: string): void;
}

function Day({ date, calendar, markedDate, onPick }: Props & { date: string }): ReactNode {
  const cell = calendar.cells[date];
  const style = { gridColumn: weekdayOf(date) };
  const number = <small>{Number(date.slice(8))}</small>;
  if (!cell) {
    const later = calendar.laterDates.includes(date);
    return (
      <span
        className={classes('day', later && 'day-later')}
        style={style}
        title={`${formatDate(date)}: ${later ? 'to come' : 'no obligation'}`}
      >
        {number}
      </span>
    );
  }
  const { certain, possible, verdict } = cell;
  const words = cellWords(date, cell);
  const unknown = certain === 0 && possible > 0;
  return (
    <button
      type="button"
      className={classes('day', heatClass(cell), date === markedDate && 'heat-marked')}
      style={style}
      title={words}
      aria-label={words}
      onClick={() => onPick(date)}
    >
      {number}
      <small className="day-tag">
        {cell.open ? 'today' : SOURCE_TAGS[cell.source] || (cell.exempt && 'exempt')}
      </small>
      {cell.source !== 'none' && !(cell.open && certain === 0) && (
        <span className="day-figure">
          {!cell.open && <Mark {...LOOKS[verdict]} />}
          {unknown ? '?' : figureText(certainPart('ratio', { certain, atBest: possible }))}
        </span>
      )}
    </button>
  );
}

export function Calendar(props: Props): ReactNode {
  const { first, last } = quarterOf(`${props.month}-01`);
  const weekdays = datesBetween(first, last).filter((date) => weekdayOf(date) % 6 !== 0);
  return (
    <div className="calendar">
      <div className="calendar-grid muted" aria-hidden>
        {WEEKDAYS.map((day) => (
          <small key={day}>{day}</small>
        ))}
      </div>
      {Array.from(
        groupBy(weekdays, (date) => date.slice(0, 7)),
        ([month, dates]) => (
          <div key={month} className="calendar-grid" role="group" aria-label={monthTitle(month)}>
            <h3 className={classes(month !== props.month && 'muted')}>{monthTitle(month)}</h3>
            {dates.map((date) => (
              <Day key={date} date={date} {...props} />
            ))}
          </div>
        ),
      )}
      <small className="calendar-legend muted">
        {Object.entries(LOOKS).map(([verdict, look]) => (
          <span key={verdict}>
            <Mark {...look} /> {VERDICT_WORDS[verdict as keyof typeof LOOKS]}
          </span>
        ))}
        <span>
          <span className="heat heat-blank" /> No record
        </span>
        <span>
          <span className="heat heat-from-import" /> From a log
        </span>
        <span>
          <span className="heat heat-from-venue" /> From the venue
        </span>
      </small>
    </div>
  );
}
