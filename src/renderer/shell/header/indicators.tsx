import type { ReactNode } from 'react';
import { marketTopic, statusTopic, type StatusView } from '../../../shared/desk/api';
import { PHASE_NAMES } from '../../../shared/market/phases';
import { Badge, formatClock, formatDate, type Look } from '../../ui';
import { useConnection, useStale, useTopic, useTopicValue } from '../core';
import { DEFAULT_CITY } from '../../../shared/market/time';

export function MarketClock(): ReactNode {
  const clock = useTopicValue(marketTopic, (market) => formatClock(market.nowUs));
  const date = useTopicValue(marketTopic, (market) => market.date);
  const phase = useTopicValue(marketTopic, (market) => market.phase);
  const stale = useStale();
  if (!date || !phase) return <span className="muted">No trading day is open</span>;
  return (
    <div className="market-clock">
      <time title={`Market time, in ${DEFAULT_CITY}`}>{clock}</time>
      <span className="muted">{formatDate(date)}</span>
      {stale ? (
        <Badge tone="warn">Stale</Badge>
      ) : (
        <Badge tone={phase === 'open' ? 'good' : phase === 'closed' ? 'muted' : 'info'}>
          {PHASE_NAMES[phase]}
        </Badge>
      )}
    </div>
  );
}

const RECORDING: Record<StatusView['recording']['state'], Look & { word: string }> = {
  recording: { tone: 'good', word: 'Recording' },
  sealed: { tone: 'muted', shape: 'square', word: 'Day sealed' },
  failed: { tone: 'bad', word: 'Not recording' },
  off: { tone: 'muted', word: 'Not recording' },
};

export function LinkStatus(): ReactNode {
  const status = useTopic(statusTopic);
  if (useConnection() === 'unreachable') return <Badge tone="bad">Core unreachable</Badge>;
  if (!status) return null;
  const { link, recording, trader, connection } = status;
  if (link.state === 'none') {
    return (
      <div className="link-status">
        <Badge tone="muted" title="No venue is connected. The figures come from imported files">
          Files only
        </Badge>
        <span className="muted">Trader {trader}</span>
      </div>
    );
  }
  const { word, ...look } = RECORDING[recording.state];
  const roundTrip =
    link.roundTripMs === null ? 'up' : `${link.roundTripMs.toFixed(link.roundTripMs < 10 ? 1 : 0)} ms`;
  return (
    <div className="link-status">
      {connection && <span className="truncate link-name">{connection}</span>}
      <Badge tone={link.state === 'up' ? 'good' : 'bad'} title={link.reason}>
        Link {link.state === 'up' ? roundTrip : 'down'}
      </Badge>
      <Badge {...look} title={recording.reason}>
        {word}
      </Badge>
      <span className="muted">Trader {trader}</span>
    </div>
  );
}
