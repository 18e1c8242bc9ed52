import { useState, type ReactNode } from 'react';
import { databaseTopic } from '../../../../shared/audit/people/api';
import * as api from '../../../../shared/compliance/supervision/api';
import { act, useTopicState, useTopicValue, type Extension } from '../../../shell';
import {
  Button,
  Empty,
  formatClock,
  formatDate,
  formatDateTime,
  Loading,
  Notice,
  Page,
  Panel,
  plural,
} from '../../../ui';
import { FirmObligations } from './FirmObligations';
import { ageWords, Workstations } from './Workstations';
import './supervision.css';

function PullNews({ pull }: { pull: api.FirmPull }): ReactNode {
  const { by, atUs, confirmed, unconfirmed, quotes, secondsLeft } = pull;
  const standing = secondsLeft > 0;
  const rest = standing
    ? `${plural(unconfirmed, 'has', 'have')} not. The pull stands for another ${secondsLeft} s.`
    : `${unconfirmed} did not. The pull has lapsed: call them, or pull again.`;
  const done = standing ? 'good' : 'muted';
  return (
    <Notice banner tone={unconfirmed > 0 || confirmed === 0 ? 'bad' : done}>
      Pulled by {by}, {formatDateTime(atUs)}. {plural(confirmed, 'workstation')} confirmed, and the venue
      removed {plural(quotes, 'quote')}. {unconfirmed > 0 && rest}
    </Notice>
  );
}

function Alerts({ alerts }: { alerts: api.FirmAlert[] }): ReactNode {
  if (alerts.length === 0) return <Empty title="No open alerts" />;
  return (
    <ul className="firm-alerts">
      {alerts.map(({ title, atUs, workstations, stale }) => (
        <li key={title}>
          <div className={stale ? 'muted' : 'warn'}>{title}</div>
          <small className="muted">
            {formatClock(atUs)} · {workstations.join(', ')}
            {stale && ' · stale'}
          </small>
        </li>
      ))}
    </ul>
  );
}

function SupervisionScreen(): ReactNode {
  const { view, error } = useTopicState(api.supervisionTopic);
  const mayPull = useTopicValue(databaseTopic, ({ person }) => person?.roles.includes('supervisor')) ?? false;
  const [pullError, setPullError] = useState<string | null>(null);

  async function pull(): Promise<void> {
    const outcome = await act(api.pullFirm, {});
    setPullError(outcome.ok ? null : outcome.error);
  }

  const button = (
    <Button kind="danger" unavailable={mayPull ? null : 'Only a supervisor may'} onClick={() => void pull()}>
      Pull at every workstation
    </Button>
  );
  return (
    <Page columns="minmax(0, 1fr) 300px" rows="auto minmax(0, 1fr)">
      <Panel flush title="Workstations" className="firm-workstations" actions={button}>
        {(pullError ?? error) && (
          <Notice banner tone="bad">
            {pullError ?? error}
          </Notice>
        )}
        {view?.fault && (
          <Notice banner tone="bad">
            {view.fault.words}.
            {view.fault.seconds !== null && ` All this is ${ageWords(view.fault.seconds)} old.`}
          </Notice>
        )}
        {view?.pull && <PullNews pull={view.pull} />}
        {view ? <Workstations rows={view.workstations} mayRemove={mayPull} /> : <Loading />}
      </Panel>
      <Panel flush title={`The firm's obligations${view?.date ? `, ${formatDate(view.date)}` : ''}`}>
        {view && <FirmObligations view={view} />}
      </Panel>
      <Panel title="Open alerts">{view && <Alerts alerts={view.alerts} />}</Panel>
    </Page>
  );
}

export const supervisionExtension: Extension = {
  screens: [
    {
      id: 'supervision',
      title: 'Supervision',
      order: 45,
      review: true,
      roles: ['supervisor', 'risk', 'compliance'],
      component: SupervisionScreen,
    },
  ],
};
