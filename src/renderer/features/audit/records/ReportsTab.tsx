import { useState, type ReactNode } from 'react';
import { startRecordsTask, type RecordsTask } from '../../../../shared/audit/records/api';
import type { IsoDate } from '../../../../shared/market/dates';
import {
  EXPORT_NAMES,
  EXPORT_TITLES,
  EXTRACT_FORMATS,
  REPORT_FORMATS,
} from '../../../../shared/audit/records/exports';
import { archiveSetting } from '../../../../shared/audit/records/settings';
import { act, navigate, useSetting } from '../../../shell';
import { Button, Form, Page, Panel, Row, Stack, TextField } from '../../../ui';
import { PeriodFields, rangeOf, type PeriodChoice } from './PeriodFields';
import { ReleaseDialog } from './ReleaseDialog';
import { TaskPanel } from './TaskPanel';
import { yearOrRange } from '../../../../shared/audit/records/period-names';

const FORMAT_TITLES = { pdf: 'PDF', xlsx: 'Workbook (xlsx)', csv: 'CSV' };

function start(task: RecordsTask): void {
  void act(startRecordsTask, task);
}

function Section({ title, hint, children }: { title: string; hint: string; children: ReactNode }): ReactNode {
  return (
    <Stack className="records-section" role="group" aria-label={title}>
      <h3>{title}</h3>
      <span className="muted">{hint}</span>
      {children}
    </Stack>
  );
}

function Backup(): ReactNode {
  const [target, setTarget] = useState('');
  const [archive] = useSetting(archiveSetting);
  return (
    <Section
      title="Backup"
      hint="Every day, today's too, without the signing key. Trading goes on meanwhile. Run again, it copies only what has grown."
    >
      <Form onSubmit={() => start({ type: 'backup', target })}>
        <Row fields>
          <TextField
            label="Full path of the backup folder"
            width={420}
            required
            value={target}
            onChange={setTarget}
          />
          <Button type="submit">Back up now</Button>
        </Row>
      </Form>
      {archive && (
        <Row>
          <span className="truncate">
            {archive.folder
              ? `Sealed days are also archived to ${archive.folder}.`
              : 'No archive folder is set.'}
          </span>
          <Button kind="link" onClick={() => navigate('settings', { section: 'records' })}>
            Set the archive folder
          </Button>
        </Row>
      )}
    </Section>
  );
}

export function ReportsTab({ date }: { date: IsoDate }): ReactNode {
  const [period, setPeriod] = useState<PeriodChoice>({ kind: 'day', date, to: date });
  const [releasing, setReleasing] = useState<Extract<RecordsTask, { type: 'export' | 'evidence' }> | null>(
    null,
  );
  const chosen = rangeOf(period);
  const range = chosen ?? { from: date, to: date };
  const noPeriod = chosen ? null : 'Choose a period';
  const noDay = noPeriod ?? (range.from === range.to ? null : 'A pack is for one day');
  const year = range.from.slice(0, 4);
  const assessed = period.kind === 'range' ? range : { from: `${year}-01-01`, to: `${year}-12-31` };
  const pack = { type: 'evidence', date: range.from } as const;
  return (
    <Page columns="minmax(0, 1fr) minmax(0, 1fr)">
      <Panel title="Make a report or an export">
        <Stack gap={16}>
          <PeriodFields value={period} onChange={setPeriod} />
          <Section
            title="Compliance report"
            hint="The period's days are verified first. The report carries the key's fingerprint and the chain's head."
          >
            <Row>
              {REPORT_FORMATS.map((format) => (
                <Button
                  key={format}
                  kind={format === 'pdf' ? 'primary' : 'plain'}
                  unavailable={noPeriod}
                  onClick={() => start({ type: 'report', ...range, format })}
                >
                  {FORMAT_TITLES[format]}
                </Button>
              ))}
            </Row>
          </Section>
          <Section
            title="Records as CSV"
            hint="Times are UTC with microseconds. Each quote, order and trade says whether it was market making."
          >
            <Row className="records-wrap">
              {EXPORT_NAMES.map((name) => (
                <Button
                  key={name}
                  unavailable={noPeriod}
                  onClick={() =>
                    (name === 'market-data' ? setReleasing : start)({ type: 'export', ...range, name })
                  }
                >
                  {EXPORT_TITLES[name] + (name === 'market-data' ? '…' : '')}
                </Button>
              ))}
            </Row>
          </Section>
          <Section
            title="Self-assessment"
            hint="The year's activity, controls, changes and cases, for Regulation 2017/589, art. 9. Its days are verified first."
          >
            <Row>
              {EXTRACT_FORMATS.map((format) => (
                <Button
                  key={format}
                  unavailable={noPeriod}
                  onClick={() => start({ type: 'selfAssessment', ...assessed, format })}
                >
                  Extract of {yearOrRange(assessed)} ({format})
                </Button>
              ))}
            </Row>
          </Section>
          <Section
            title="Evidence pack"
            hint='For one disputed day: its figures, intervals, entries and seal, which "bestfive verify" checks on any other machine.'
          >
            <Row>
              <Button unavailable={noDay} onClick={() => start(pack)}>
                Make the pack
              </Button>
              <Button unavailable={noDay} onClick={() => setReleasing(pack)}>
                With market data…
              </Button>
            </Row>
          </Section>
          <Backup />
        </Stack>
      </Panel>
      <TaskPanel />
      {releasing && (
        <ReleaseDialog
          onClose={() => setReleasing(null)}
          onRelease={(release) => {
            start({ ...releasing, release });
            setReleasing(null);
          }}
        />
      )}
    </Page>
  );
}
