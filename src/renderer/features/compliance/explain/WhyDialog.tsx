import { useEffect, type ReactNode } from 'react';
import { explainDay, type Explanation, type Step } from '../../../../shared/compliance/explain/api';
import { DayChart } from '../../desk/chart/DayChart';
import { adviseTicket } from '../../desk/ticket/advice';
import {
  explain,
  explained,
  useQuery,
  useReadOnly,
  useRoute,
  type Explained,
  type Extension,
} from '../../../shell';
import {
  Badge,
  Button,
  Dialog,
  Facts,
  formatDate,
  Loaded,
  Notice,
  OutlookBadge,
  Row,
  Segmented,
  Stack,
  useStore,
} from '../../../ui';
import './why.css';

const OUTCOMES: Record<NonNullable<Step['outcome']>, ReactNode> = {
  passes: (
    <Badge tone="good" shape="check">
      Passes
    </Badge>
  ),
  fails: <Badge tone="bad">Fails</Badge>,
  open: <Badge tone="info">Turns on the cap</Badge>,
};

const close = (): void => explained.set(null);

function Arithmetic({ steps }: { steps: Step[] }): ReactNode {
  return (
    <section aria-label="The arithmetic">
      <h3>The arithmetic</h3>
      <table className="why-steps">
        <tbody>
          {steps.map(({ label, working, result, outcome }) => (
            <tr key={label}>
              <th scope="row">{label}</th>
              <td className="muted">{working}</td>
              <td className="num">
                {outcome && OUTCOMES[outcome]} {result}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

function Rule({ rule }: Pick<Explanation, 'rule'>): ReactNode {
  return (
    <section aria-label="The rule" className="stack">
      <h3>The rule</h3>
      <p>{rule.words}</p>
      <Facts of={rule.parameters} />
      <details>
        <summary>The open readings that this rests on</summary>
        <ul className="why-readings">
          {rule.readings.map((reading) => (
            <li key={reading}>{reading}</li>
          ))}
        </ul>
      </details>
    </section>
  );
}

function Body({ subject: { isin }, view }: { subject: Explained; view: Explanation }): ReactNode {
  const readOnly = useReadOnly();
  const takeAdvice = (): void => {
    close();
    void adviseTicket(isin, view.scheme);
  };
  return (
    <Stack gap={12}>
      <p>
        <OutlookBadge state={view.state} partial={view.partial} odds={view.odds} filled /> {view.why}{' '}
        <span className="muted">{view.earns}</span>
      </p>
      {view.advice && (
        <Notice
          tone="info"
          actions={
            <Button small unavailable={readOnly} onClick={takeAdvice}>
              Use advice
            </Button>
          }
        >
          {view.advice}
        </Notice>
      )}
      <DayChart view={view.chart} only={view.scheme} isin={isin} height={230} />
      <div className="why-columns">
        <Arithmetic steps={view.arithmetic} />
        <Rule rule={view.rule} />
      </div>
    </Stack>
  );
}

function OpenDialog({ subject }: { subject: Explained }): ReactNode {
  const explanation = useQuery(explainDay, subject, { refreshMs: subject.date ? 0 : 2000 });
  const { view } = explanation;
  return (
    <Dialog
      title={view ? `Why: ${view.description}, ${formatDate(view.date)}` : 'Why'}
      width={1080}
      onClose={close}
    >
      <Stack gap={12}>
        {view && view.chart.schemes.length > 1 && (
          <Row>
            <Segmented
              label="Obligation"
              options={view.chart.schemes.map(({ scheme, title }) => ({ value: scheme, label: title }))}
              value={subject.scheme ?? view.scheme}
              onChange={(scheme) => explain({ ...subject, scheme })}
            />
          </Row>
        )}
        <Loaded state={explanation.loading ? { view: undefined, error: null } : explanation}>
          {(loaded) => <Body subject={subject} view={loaded} />}
        </Loaded>
      </Stack>
    </Dialog>
  );
}

function WhyDialog(): ReactNode {
  const subject = useStore(explained);
  const { screen } = useRoute();
  // A link in the dialog may lead to another screen.
  useEffect(close, [screen]);
  return subject && <OpenDialog subject={subject} />;
}

export const whyExtension: Extension = { overlays: [{ id: 'why', order: 10, component: WhyDialog }] };
