// What every open request shows: its clock, and each leg against the market and the position.
import type { MouseEvent, ReactNode } from 'react';
import type { LegView, RequestsView } from '../../../../shared/trading/rfq/api';
import { SECOND_US } from '../../../../shared/market/time';
import { Countdown, Side, useSecondsLeft } from '../post-trade/cells';
import { Badge, classes, formatSigned, Meter, NONE, Row, Spacer } from '../../../ui';

const URGENT_SECONDS = 20;

interface Props {
  request: RequestsView['open'][number];
  /** After the title: who, and when. */
  about: string;
  status: string;
  children: ReactNode;
}

/** A trade removes its card, so the second click of a double click could land on the next card's button. */
export function ignoreSecondClick(event: MouseEvent): void {
  if (event.detail < 2 || !(event.target as Element).closest('button')) return;
  event.preventDefault();
  event.stopPropagation();
}

export function Card({ request, about, status, children }: Props): ReactNode {
  const { orderId, title, startUs, dueUs, waits, unknown } = request;
  const seconds = useSecondsLeft(dueUs) ?? 0;
  const urgent = seconds <= URGENT_SECONDS;
  return (
    <article
      onClickCapture={ignoreSecondClick}
      className={classes('request', waits && 'request-waits')}
      aria-label={`${title} ${orderId}`}
    >
      <Row>
        <h3>{title}</h3>
        <span className="muted truncate">
          {about} · {orderId}
        </span>
        <Spacer />
        <Badge tone={waits || unknown ? 'warn' : 'info'} filled>
          {unknown ? 'Unknown: reports were lost' : status}
        </Badge>
        <Meter fraction={(seconds * SECOND_US) / (dueUs - startUs)} tone={urgent ? 'bad' : 'info'} />
        <strong className={classes('request-clock', urgent && 'bad')}>
          <Countdown untilUs={dueUs} passed="Time is up" />
        </strong>
      </Row>
      {children}
    </article>
  );
}

export function marketWords({ marketBid, marketAsk }: Pick<LegView, 'marketBid' | 'marketAsk'>): string {
  return `${marketBid ?? NONE} / ${marketAsk ?? NONE}`;
}

export function LegTitle({ leg }: { leg: LegView }): ReactNode {
  return (
    <th scope="row" className="request-leg">
      <Side side={leg.side} /> <strong>{leg.size}</strong> {leg.description}
      {leg.quotedIn === 'yield' && <small className="muted"> in yield</small>}
    </th>
  );
}

export function LegHeadings(): ReactNode {
  return (
    <>
      <th scope="col">Our side</th>
      <th scope="col" className="num">
        Position, and after
      </th>
      <th scope="col" className="num">
        Others&apos; bid / ask
      </th>
      <th scope="col" className="num">
        Our quote
      </th>
    </>
  );
}

export function LegCells({ leg }: { leg: LegView }): ReactNode {
  return (
    <>
      <LegTitle leg={leg} />
      <td className="num">
        {formatSigned(leg.position, 1)}
        {!leg.outcome && <span className="muted"> → {formatSigned(leg.positionAfter, 1)}</span>}
      </td>
      <td className="num">{marketWords(leg)}</td>
      <td className="num">{leg.ownQuote ?? NONE}</td>
    </>
  );
}
