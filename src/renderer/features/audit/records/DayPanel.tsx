import type { ReactNode } from 'react';
import type { CheckedLine } from '../../../../shared/audit/records/review';
import { navigate } from '../../../shell';
import {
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
import { NoteForm, WrittenLines } from './NoteForm';
import { searchAfresh } from './SearchTab';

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
        <Row className="records-wrap">
          <Button kind="primary" onClick={() => navigate('records', { tab: 'review', date })}>
            Review and sign off
          </Button>
          <Button unavailable={noDay} onClick={() => navigate('replay', { date, folder })}>
            Replay this day
          </Button>
          <Button onClick={searchAfresh}>Search it</Button>
          <Button onClick={() => navigate('records', { tab: 'reports' })}>Report or evidence</Button>
        </Row>
        <h3>Notes and sign-off</h3>
        <WrittenLines lines={lines} />
        <NoteForm date={date} entry={null} onWritten={onWritten} />
      </Stack>
    </Panel>
  );
}
