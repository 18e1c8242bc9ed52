import { useState, type ReactNode } from 'react';
import { openRecordsTopic } from '../../../../shared/audit/records/api';
import {
  closeReplay,
  controlReplay,
  REPLAY_SPEEDS,
  replayTopic,
  type ReplayView,
} from '../../../../shared/audit/replay/api';
import { folderName } from '../records/day-state';
import { act, useTopic, useTopicValue } from '../../../shell';
import {
  Button,
  Checkbox,
  Form,
  formatClock,
  formatDate,
  Mark,
  Notice,
  Row,
  Select,
  TextField,
  useStore,
} from '../../../ui';
import { Revisions } from './Revisions';
import { Scrubber } from './Scrubber';
import { step, stepsMarketData } from './step';
import { useReplayAcrossReloads } from './across-reloads';

const SPEEDS = REPLAY_SPEEDS.map((speed) => ({ value: String(speed), label: `${speed}×` }));

function GoTo(): ReactNode {
  const [time, setTime] = useState('');
  return (
    <Form onSubmit={async () => (await act(controlReplay, { action: 'goTo', time })).ok && setTime('')}>
      <TextField
        label="Go to time"
        hideLabel
        placeholder="Go to 14:05"
        width={96}
        value={time}
        onChange={setTime}
      />
    </Form>
  );
}

const HINDSIGHT = 'As reported: with later facts and every workstation';

function Transport({ replay }: { replay: ReplayView }): ReactNode {
  const { playing, speed, stepped } = replay;
  const severalFolders = useTopicValue(openRecordsTopic, ({ folders }) => folders.length > 1);
  return (
    <Row>
      <strong className="replay-clock num">
        Replay of {formatDate(replay.date)} at {formatClock(replay.atUs)}
      </strong>
      {severalFolders && <span title={replay.folder}>on {folderName(replay.folder)}</span>}
      <Button small title="F7" onClick={() => step(-1)}>
        Step back
      </Button>
      <Button
        small
        kind="primary"
        className="replay-play"
        title="F6"
        onClick={() => act(controlReplay, { action: 'play', playing: !playing })}
      >
        <Mark tone="muted" shape={playing ? 'pause' : 'play'} /> {playing ? 'Pause' : 'Play'}
      </Button>
      <Button small title="F8" onClick={() => step(1)}>
        Step forward
      </Button>
      <Select
        label="Replay speed"
        hideLabel
        options={SPEEDS}
        value={String(speed)}
        onChange={(next) => act(controlReplay, { action: 'speed', speed: Number(next) })}
      />
      <GoTo />
      <Checkbox
        label="Step through market data"
        value={useStore(stepsMarketData)}
        onChange={(on) => stepsMarketData.set(on)}
      />
      <output
        className="replay-event truncate"
        aria-label="Event"
        title={replay.hindsight ? HINDSIGHT : (stepped ?? undefined)}
      >
        {replay.hindsight ? HINDSIGHT : stepped && `Entry ${replay.position}: ${stepped}`}
      </output>
      <Button small onClick={() => act(closeReplay, {})}>
        Leave replay
      </Button>
    </Row>
  );
}

/** Over every screen while this window shows a replay. */
export function ReplayBar(): ReactNode {
  const replay = useTopic(replayTopic);
  useReplayAcrossReloads(replay);
  if (!replay) return null;
  return (
    <>
      <div className="replay-bar" role="group" aria-label="Replay">
        <Transport replay={replay} />
        <Scrubber replay={replay} />
      </div>
      {replay.fault && (
        <Notice tone="bad" banner>
          The replay stopped: {replay.fault}
        </Notice>
      )}
      <Revisions replay={replay} />
    </>
  );
}
