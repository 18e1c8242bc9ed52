import { useState, type ReactNode } from 'react';
import { acknowledgeAlerts, alertsTopic, type AlertView } from '../../../../shared/compliance/alerts/api';
import { act, select, useReadOnly, useTopicState, useTopicValue } from '../../../shell';
import { Badge, Button, Count, Empty, formatClock, Loaded } from '../../../ui';

export function AlertCount(): ReactNode {
  return (
    <Count
      tone="warn"
      value={useTopicValue(alertsTopic, (alerts) => alerts.filter((alert) => !alert.acknowledged).length)}
    />
  );
}

export function AlertTools(): ReactNode {
  const anyOpen = useTopicValue(alertsTopic, (alerts) => alerts.some((alert) => !alert.acknowledged));
  const readOnly = useReadOnly();
  if (!anyOpen) return null;
  return (
    <Button small unavailable={readOnly} title="Alt+K" onClick={() => act(acknowledgeAlerts, {})}>
      Acknowledge all
    </Button>
  );
}

function Items({ items }: Pick<AlertView, 'items'>): ReactNode {
  return (
    <ul className="alert-items">
      {items.map(({ isin, description, words, holds }) => (
        <li key={isin}>
          <Button kind="link" onClick={() => select(isin)}>
            {description}
          </Button>
          <span className="truncate muted">{words}</span>
          {holds === false && (
            <Badge tone="good" shape="check">
              Ended
            </Badge>
          )}
        </li>
      ))}
    </ul>
  );
}

function AlertRow({ alert }: { alert: AlertView }): ReactNode {
  const { id, title, items, acknowledged, updatedUs } = alert;
  const [expanded, setExpanded] = useState(false);
  const readOnly = useReadOnly();
  const holding = items.filter((item) => item.holds !== false);
  const several = items.length > 1;
  function show(): void {
    const [first] = holding.length > 0 ? holding : items;
    if (first) select(first.isin, holding.length > 0 ? holding.map(({ isin }) => isin) : undefined);
    setExpanded(several && !expanded);
  }
  const standing =
    holding.length === 0 ? 'Ended' : holding.length < items.length ? `${holding.length} ongoing` : 'Ongoing';
  return (
    <li>
      <div className="alert-line">
        <time className="muted">{formatClock(updatedUs)}</time>
        {acknowledged ? (
          <Badge tone="muted">Seen</Badge>
        ) : (
          <Badge tone={holding.length > 0 ? 'warn' : 'good'}>{standing}</Badge>
        )}
        <span className="truncate">
          <Button kind="link" aria-expanded={several ? expanded : undefined} onClick={show}>
            {title}
          </Button>{' '}
          <span className="muted">
            {several
              ? (holding.length > 0 ? holding : items).map((item) => item.description).join(', ')
              : items[0]?.words}
          </span>
        </span>
        {acknowledged ? (
          <span className="muted">
            {acknowledged.trader} at {formatClock(acknowledged.atUs)}
          </span>
        ) : (
          <Button small unavailable={readOnly} onClick={() => act(acknowledgeAlerts, { ids: [id] })}>
            Acknowledge
          </Button>
        )}
      </div>
      {expanded && <Items items={items} />}
    </li>
  );
}

export function AlertsPanel(): ReactNode {
  return (
    <Loaded state={useTopicState(alertsTopic)}>
      {(alerts) =>
        alerts.length === 0 ? (
          <Empty title="No alerts today">
            One comes when a quote stops counting, and ahead of a latest start.
          </Empty>
        ) : (
          <ul className="alerts">
            {alerts.map((alert) => (
              <AlertRow key={alert.id} alert={alert} />
            ))}
          </ul>
        )
      }
    </Loaded>
  );
}
