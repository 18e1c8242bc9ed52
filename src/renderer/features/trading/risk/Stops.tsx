import type { ReactNode } from 'react';
import { controlsTopic, liftFillStop } from '../../../../shared/trading/risk/api';
import { act, useReadOnly, useTopic, useTopicState } from '../../../shell';
import { Button, Empty, formatClock, Loaded, Notice } from '../../../ui';

export function FillStopBanner(): ReactNode {
  const readOnly = useReadOnly();
  const stops = useTopic(controlsTopic)?.stops ?? [];
  const stop = stops.find(({ isin }) => isin === null) ?? stops[0];
  if (!stop) return null;
  const lift = (
    <Button small unavailable={readOnly} onClick={() => void act(liftFillStop, { isin: stop.isin })}>
      Lift the stop
    </Button>
  );
  return (
    <Notice banner tone="bad" actions={lift}>
      {stop.description} was stopped at {formatClock(stop.sinceUs)}, after {stop.fills} fills in{' '}
      {stop.seconds} s. Check the prices first: automatic quotes return when you lift it.
      {stops.length > 1 && ` ${stops.length - 1} more to lift after this.`}
    </Notice>
  );
}

export function ControlLog(): ReactNode {
  return (
    <Loaded state={useTopicState(controlsTopic)}>
      {({ log }) =>
        log.length === 0 ? (
          <Empty title="No stop or override today" />
        ) : (
          <ol className="control-log">
            {log.map(({ atUs, description, words }, index) => (
              <li key={log.length - index}>
                <span className="muted">{formatClock(atUs)}</span>
                <span>
                  <strong>{description}</strong> {words}
                </span>
              </li>
            ))}
          </ol>
        )
      }
    </Loaded>
  );
}
