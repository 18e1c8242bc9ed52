import type { ReactNode } from 'react';
import { escalationToDate, type EscalationView } from '../../../../shared/compliance/standings/api';
import { RUNGS, type Ladder, type Rung } from '../../../../shared/compliance/conduct/escalation';
import type { EscalationRules } from '../../../../shared/rulebook/conduct';
import { useQuery } from '../../../shell';
import { Badge, Empty, Loaded, Panel, plural, Row, Stack, type Look } from '../../../ui';
import type { TabProps } from '../tabs';
import { monthTitle, VERDICT_WORDS } from '../words';

const RUNG_WORDS: Record<Rung, string> = {
  clear: 'No step is due',
  warning: 'Written warning',
  demotion: 'Demotion to price taker',
  removal: 'Removal from the list of market makers',
};

const VERDICT_LOOKS: Record<string, Look> = {
  met: { tone: 'good', shape: 'check' },
  missed: { tone: 'bad' },
  undetermined: { tone: 'muted', shape: 'diamond' },
};

function conditionOf(rung: Rung, rules: EscalationRules): string {
  if (rung === 'clear') return '';
  return rung === 'warning'
    ? `${rules.warning} missed months in a row`
    : `${rules[rung]} more in a row after the warning`;
}

function nextWords({ next }: Ladder): string {
  if (!next) return 'There is no further step.';
  return `Next step, after ${plural(next.afterMonths, 'more missed month')} in a row: ${RUNG_WORDS[next.rung].toLowerCase()}.`;
}

function Escalation({ rules, ladder, months }: EscalationView): ReactNode {
  if (!rules || !ladder) return <Empty title="This rulebook has no escalation ladder" />;
  const { certain, atWorst } = ladder;
  const worse = atWorst.rung !== certain.rung || atWorst.missedInARow !== certain.missedInARow;
  return (
    <Stack>
      <ol className="ladder">
        {RUNGS.map((rung) => (
          <li key={rung} aria-current={rung === certain.rung && 'step'}>
            <span>{RUNG_WORDS[rung]}</span>
            <span className="muted">{conditionOf(rung, rules)}</span>
            <span className="spacer" />
            {rung === certain.rung && <Badge tone={rung === 'clear' ? 'good' : 'bad'}>By our figures</Badge>}
            {rung === atWorst.rung && rung !== certain.rung && <Badge tone="warn">At worst</Badge>}
          </li>
        ))}
      </ol>
      <p>{nextWords(certain)}</p>
      {worse && (
        <p className="warn">If every undetermined month was missed: {nextWords(atWorst).toLowerCase()}</p>
      )}
      <Row>
        {months.length === 0 && <span className="muted">No month on record has ended yet.</span>}
        {months.slice(-12).map(({ month, verdict }) => (
          <Badge key={month} tone="muted" {...VERDICT_LOOKS[verdict]} filled>
            {monthTitle(month)}: {VERDICT_WORDS[verdict].toLowerCase()}
          </Badge>
        ))}
      </Row>
      <small className="muted">
        Months before the records begin are not counted. Fill them in to include them.
      </small>
    </Stack>
  );
}

export function EscalationPanel({ revision }: TabProps): ReactNode {
  const escalation = useQuery(escalationToDate, { revision }, { refreshMs: 10_000 });
  return (
    <Panel title="Escalation">
      <Loaded state={escalation}>{(view) => <Escalation {...view} />}</Loaded>
    </Panel>
  );
}
