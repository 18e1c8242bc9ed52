import type { ReactNode } from 'react';
import type { CheckedLine } from '../../../../shared/audit/records/review';
import { navigate } from '../../../shell';
import {
  Badge,
  Button,
  Facts,
  formatDate,
  formatDateTime,
  formatNumber,
  Notice,
  Panel,
  Row,
  Stack,
} from '../../../ui';
import { SealBadge, type Day } from './day-state';
import { NoteForm } from './NoteForm';
import { searchAfresh } from './SearchTab';

function Line({ line }: { line: CheckedLine }): ReactNode {
  return (
    <li>
      <Row>
        <strong>{line.title}</strong>
        <span className="muted truncate">
          {line.officer}, {formatDateTime(line.atUs)}
        </span>
      </Row>
      {line.overtaken && <Badge tone="warn">The day or its facts have changed since</Badge>}
      {line.fault && <p className="bad">{line.fault}</p>}
      <p dir="auto">{line.text}</p>
    </li>
  );
}

const hex = (text: string): ReactNode => <span className="mono records-hex">{text}</span>;

export function DayPanel({
  day,
  lines,
  onWritten,
}: {
  day: Day;
  lines: CheckedLine[];
  onWritten(): void;
}): ReactNode {
  const { date, folder, seal, head, fingerprint, verdict } = day;
  const noDay = day.tradingDay ? null : 'This file holds no trading day';
  return (
    <Panel title={formatDate(date)} actions={<SealBadge day={day} />}>
      <Stack gap={14}>
        {verdict?.fault && <Notice tone="bad">Broken: {verdict.fault.words}.</Notice>}
        {head && !day.tradingDay && (
          <Notice tone="info">
            Trading has not begun. This file holds what was recorded after the last seal.
          </Notice>
        )}
        <Facts
          of={[
            !!head && [
              'Seal',
              seal
                ? `${formatDateTime(seal.sealedUs)}${seal.late ? ', at a later start' : ''}`
                : 'None yet, so its end cannot be proved',
            ],
            !!fingerprint && ['Fingerprint', hex(fingerprint)],
            !!head && [seal ? 'Head' : 'Head so far', hex(head)],
            [
              'File',
              <span key="path" className="records-hex">
                {day.path}
              </span>,
            ],
            day.bytes > 0 && ['Size', `${formatNumber(day.bytes / 1e6, 1)} MB`],
          ]}
        />
        <Row>
          <Button unavailable={noDay} onClick={() => navigate('replay', { date, folder })}>
            Replay this day
          </Button>
          <Button onClick={searchAfresh}>Search it</Button>
          <Button onClick={() => navigate('records', { tab: 'reports' })}>Report or evidence</Button>
        </Row>
        <h3>Notes and sign-off</h3>
        {lines.length === 0 ? (
          <span className="muted">
            None yet. They are kept in your own journal, and never change the records.
          </span>
        ) : (
          <ul className="records-lines">
            {lines.map((line, index) => (
              <Line key={index} line={line} />
            ))}
          </ul>
        )}
        <NoteForm
          date={date}
          entry={null}
          cannotSign={noDay ?? (seal ? null : 'A day can be signed off once it is sealed')}
          onWritten={onWritten}
        />
      </Stack>
    </Panel>
  );
}
