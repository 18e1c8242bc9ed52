import type { ReactNode } from 'react';
import { previewEvent, type EventCost } from '../../../../shared/trading/quoting/api';
import type { ScheduledEvent } from '../../../../shared/trading/quoting/schedule';
import { useQuery } from '../../../shell';
import { hoursOwed, plural } from '../../../ui';
import { figure, figureText } from '../../../../shared/obligations/forecast/figure';

const REFRESH_MS = 5000;

function costWords({ bonds, takenUs, spareUs, shortDays }: EventCost, pauses: boolean): string {
  if (bonds === 0) return 'Nothing: none of its bonds is quoted automatically now.';
  if (takenUs === 0) return 'No time that would count.';
  const taken = `${hoursOwed(takenUs)} on ${plural(bonds, 'bond')}${pauses ? '' : ', if too wide to count'}`;
  const [first, ...others] = shortDays;
  const more = others.length > 0 ? ` and ${others.length} more` : '';
  if (first) return `${taken}: ${first}${more} would fall short.`;
  return `${taken}; ${spareUs === null ? 'the hours look to be in' : `${figureText(figure('estimate', 'minutes', spareUs))} still to spare`}.`;
}

interface Props extends Pick<ScheduledEvent, 'scope'> {
  id?: string;
  from: string;
  to: string;
  pauses: boolean;
}

/** What an event of today costs the obligations, from now on. */
export function Cost({ pauses, ...event }: Props): ReactNode {
  const { view: cost, error } = useQuery(previewEvent, event, { refreshMs: REFRESH_MS });
  if (!cost) return <span className={error ? 'bad' : 'muted'}>{error ?? '…'}</span>;
  const byHand = cost.byHand > 0 ? ` It leaves ${plural(cost.byHand, 'bond')} quoted by hand alone.` : '';
  const words = costWords(cost, pauses) + byHand;
  return (
    <span
      className={cost.shortDays.length > 0 ? 'warn' : undefined}
      title={[words, ...cost.shortDays].join('\n')}
    >
      {words}
    </span>
  );
}
