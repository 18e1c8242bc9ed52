import { useState, type ReactNode } from 'react';
import { moveExemption, type ExemptionView } from '../../../../shared/compliance/standings/api';
import type { ExemptionState } from '../../../../shared/desk/events';
import { messageOf } from '../../../../shared/base/errors';
import { NEXT_STATES, timeWords } from '../../../../shared/compliance/exemptions/exemptions';
import { useAction, useReadOnly } from '../../../shell';
import {
  Badge,
  Button,
  download,
  formatDate,
  formatDateTime,
  Notice,
  Panel,
  Row,
  Stack,
  TextArea,
  TextField,
  toast,
  type Look,
} from '../../../ui';

const STATES: Record<ExemptionState, Look & { word: string; action: string; means: string }> = {
  proposed: {
    tone: 'warn',
    word: 'Proposed',
    action: 'Propose again',
    means: 'The venue has not been told. An outage must be reported without delay: send it this notice.',
  },
  notified: {
    tone: 'info',
    word: 'Notified',
    action: 'I have sent the notice',
    means: 'No figure changes until the venue accepts.',
  },
  accepted: {
    tone: 'good',
    shape: 'check',
    word: 'Accepted',
    action: 'The venue accepted',
    means: 'This time is cut out of the window, and the figures allow for it.',
  },
  declined: {
    tone: 'bad',
    word: 'Declined',
    action: 'The venue declined',
    means: 'The time counts as any other.',
  },
  withdrawn: { tone: 'muted', word: 'Withdrawn', action: 'Withdraw', means: 'The time counts as any other.' },
};

export function ExemptionBadge({ state }: { state: ExemptionState }): ReactNode {
  const { tone, shape, word } = STATES[state];
  return (
    <Badge tone={tone} shape={shape}>
      {word}
    </Badge>
  );
}

function NoticeDraft({
  date,
  text,
  onChange,
}: {
  date: string;
  text: string;
  onChange(text: string): void;
}): ReactNode {
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      toast('Copied', 'good');
    } catch (error) {
      toast(`The notice was not copied: ${messageOf(error)}`, 'bad');
    }
  }
  return (
    <>
      <TextArea label="Notice to the venue" rows={15} maxLength={10_000} value={text} onChange={onChange} />
      <Row>
        <Button small onClick={() => void copy()}>
          Copy
        </Button>
        <Button small onClick={() => download(`exemption-${date}.txt`, text)}>
          Save as a file
        </Button>
      </Row>
    </>
  );
}

function Steps({ steps }: Pick<ExemptionView, 'steps'>): ReactNode {
  return (
    <ol className="stack" aria-label="History">
      {steps.map(({ state, atUs, trader, note }, index) => (
        <li key={index}>
          {STATES[state].word}{' '}
          <span className="muted">
            {formatDateTime(atUs)}, {trader}
          </span>
          {note && <pre>{note}</pre>}
        </li>
      ))}
    </ol>
  );
}

export function ExemptionDetail({ view, onActed }: { view: ExemptionView; onActed(): void }): ReactNode {
  const { id, state, exemption, steps } = view;
  const [notice, setNotice] = useState(view.draftNotice);
  const [answer, setAnswer] = useState('');
  const move = useAction(moveExemption);
  const readOnly = useReadOnly();
  const next = NEXT_STATES[state];
  const answerable = next.includes('accepted') || next.includes('declined');

  function moveTo(to: ExemptionState): void {
    onActed();
    void move.run({ id, date: exemption.date, state: to, note: to === 'notified' ? notice : answer });
  }

  return (
    <Panel
      title={`${formatDate(exemption.date)}, ${timeWords(exemption)}`}
      actions={<ExemptionBadge state={state} />}
    >
      <Stack>
        <p>{exemption.reason}</p>
        <Notice tone={STATES[state].tone === 'bad' ? 'muted' : STATES[state].tone}>
          {STATES[state].means}
        </Notice>
        {next.includes('notified') && (
          <NoticeDraft date={exemption.date} text={notice} onChange={setNotice} />
        )}
        {answerable && (
          <TextField label="The venue's answer or reference" value={answer} onChange={setAnswer} />
        )}
        <Row>
          {next.map((to, index) => (
            <Button
              key={to}
              kind={index === 0 && (state === 'proposed' || state === 'notified') ? 'primary' : 'plain'}
              busy={move.busy}
              unavailable={readOnly}
              onClick={() => moveTo(to)}
            >
              {STATES[to].action}
            </Button>
          ))}
        </Row>
        <h3>History</h3>
        <Steps steps={steps} />
      </Stack>
    </Panel>
  );
}
