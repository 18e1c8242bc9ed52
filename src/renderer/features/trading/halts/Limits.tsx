import type { ReactNode } from 'react';
import {
  haltedTopic,
  limitsTopic,
  type HaltView,
  type LimitView,
} from '../../../../shared/trading/halts/api';
import { useSelection, useTopic, useTopicState, type InstrumentProps } from '../../../shell';
import { Empty, formatClock, formatMinute, Loaded, Mark, Notice, Stack } from '../../../ui';

const AGAINST: Record<LimitView['against'], string> = {
  previousDay: 'Static, previous day',
  lastTrade: 'Dynamic, last trade',
  composite: 'Dynamic, BondVision',
};

export function endWords({ endedUs, expectedEndUs }: HaltView): string {
  if (endedUs !== null) return `Ended at ${formatClock(endedUs)}`;
  return expectedEndUs === null ? 'No end given' : `Expected to end at ${formatMinute(expectedEndUs)}`;
}

export function HaltMark({ isin }: InstrumentProps): ReactNode {
  const halted = useTopic(haltedTopic, isin);
  return halted ? <Mark tone="bad" shape="pause" label={halted} /> : null;
}

function RunningHalt({ halt }: { halt: HaltView }): ReactNode {
  return (
    <Notice tone="warn">
      <Stack gap={2}>
        <strong>
          Halted since {formatClock(halt.fromUs)}: {halt.title.toLowerCase()}
        </strong>
        <span>{halt.reason}</span>
        <span>{endWords(halt)}; the venue decides. BondVision is halted too.</span>
        <span aria-live="off">{halt.effect}</span>
      </Stack>
    </Notice>
  );
}

function LimitTable({ limits }: { limits: LimitView[] }): ReactNode {
  return (
    <table className="table breaker-table" aria-label="Circuit-breaker limits">
      <thead>
        <tr>
          <th scope="col">Breaker</th>
          <th scope="col">Low</th>
          <th scope="col">Reference</th>
          <th scope="col">High</th>
        </tr>
      </thead>
      <tbody>
        {limits.map(({ against, threshold, low, reference, high }) => (
          <tr key={against}>
            <td>
              {AGAINST[against]}
              <small className="muted">{threshold}</small>
            </td>
            <td>{low}</td>
            <td className="muted">{reference}</td>
            <td>{high}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Limits(): ReactNode {
  const { isin } = useSelection();
  const state = useTopicState(limitsTopic, isin);
  if (!isin) return <Empty title="No instrument selected" />;
  return (
    <Loaded state={state} empty="This instrument does not trade today">
      {({ halt, limits, notes, quotedIn }) => (
        <Stack className="padded">
          {halt && <RunningHalt halt={halt} />}
          {limits.length > 0 && <LimitTable limits={limits} />}
          {limits.length > 0 && (
            <small className="muted">
              In {quotedIn}. A trade at a limit passes; one beyond it halts the instrument.
            </small>
          )}
          {notes.map((note) => (
            <small key={note} className="muted">
              {note}
            </small>
          ))}
        </Stack>
      )}
    </Loaded>
  );
}
