import type { ReactNode } from 'react';
import { controlPractice, statusTopic } from '../../../shared/desk/api';
import { MAX_SPEED } from '../../../shared/protocol/venue-wire';
import { Badge, Button, Checkbox, Mark, Select } from '../../ui';
import { act, useAction } from '../actions';
import { peek, useTopic } from '../core';

const SPEEDS = [1, 2, 10, 60, MAX_SPEED];

export function togglePracticeClock(): unknown {
  const { paused = false, speed = 1 } = peek(statusTopic)?.practice ?? {};
  return act(controlPractice, { action: 'setClock', paused: !paused, speed });
}

export function PracticeClock(): ReactNode {
  const practice = useTopic(statusTopic)?.practice;
  const nextDay = useAction(controlPractice);
  if (!practice) return null;
  const { paused, speed, slowedTo, skipping, colleagueQuoting } = practice;
  const speeds = SPEEDS.includes(speed) ? SPEEDS : [...SPEEDS, speed].sort((a, b) => a - b);
  return (
    <div className="practice-clock" role="group" aria-label="Practice clock">
      <Button small className="practice-pause" onClick={togglePracticeClock}>
        <Mark tone={paused ? 'warn' : 'muted'} shape={paused ? 'play' : 'pause'} />
        {paused ? 'Run' : 'Pause'}
      </Button>
      <Select
        label="Speed"
        hideLabel
        value={String(speed)}
        options={speeds.map((each) => ({ value: String(each), label: `${each}×` }))}
        onChange={(next) => act(controlPractice, { action: 'setClock', paused, speed: Number(next) })}
      />
      <Button
        small
        disabled={skipping}
        title="Run out this day and start the next"
        onClick={() => nextDay.run({ action: 'nextDay' })}
      >
        Next day
      </Button>
      {skipping && <Badge tone="info">Running ahead</Badge>}
      {!skipping && slowedTo !== null && (
        <Badge tone="warn" title="The machine cannot keep up with the chosen speed">
          Slowed to {Math.round(slowedTo)}×
        </Badge>
      )}
      <Checkbox
        label="Colleague"
        aria-label="Simulated colleague quotes"
        title="A simulated colleague quotes for the firm"
        value={colleagueQuoting}
        onChange={(quoting) => act(controlPractice, { action: 'setColleague', quoting })}
      />
    </div>
  );
}
