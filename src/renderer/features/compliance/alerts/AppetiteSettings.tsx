import { useState, type ReactNode } from 'react';
import { appetiteTopic, setAppetite } from '../../../../shared/compliance/verdicts/api';
import { capitalise } from '../../../../shared/base/words';
import { APPETITES, onceAtRisk, sameAppetite } from '../../../../shared/obligations/forecast/appetite';
import { useAction, useReadOnly, useTopicState } from '../../../shell';
import { Button, Facts, Form, formatDateTime, Loaded, Notice, Row, Segmented, toast } from '../../../ui';

type Level = keyof typeof APPETITES;
const LEVELS = Object.keys(APPETITES) as Level[];

export function AppetiteSettings(): ReactNode {
  const [picked, setPicked] = useState<Level | null>(null);
  const save = useAction(setAppetite, { inline: true });
  const readOnly = useReadOnly();

  async function submit(): Promise<void> {
    if (!picked || !(await save.run(APPETITES[picked])).ok) return;
    setPicked(null);
    toast('Saved', 'good');
  }

  return (
    <Loaded state={useTopicState(appetiteTopic)}>
      {({ appetite, chosen }) => {
        const shown = picked ? APPETITES[picked] : appetite;
        const { aimPct, actPct } = shown;
        return (
          <Form onSubmit={submit}>
            <p className="muted">
              The risk of missing a day that the firm accepts. The sheet, the advice, To do, alerts and
              automatic quoting all follow it. It changes no compliance figure.
            </p>
            <Row>
              <Segmented<Level | ''>
                label="Appetite for risk"
                options={LEVELS.map((value) => ({ value, label: capitalise(value) }))}
                value={LEVELS.find((level) => sameAppetite(APPETITES[level], shown)) ?? ''}
                onChange={(level) => setPicked(level || null)}
              />
            </Row>
            <Facts
              of={[
                ['On course', `Odds of ${aimPct}% or more. Advice and automatic quoting aim at this.`],
                actPct < aimPct && ['Likely', `From ${actPct}%. The row stays quiet.`],
                [
                  'At risk',
                  `Under ${actPct}%, until back at ${onceAtRisk(shown).actPct}%. The row asks you to act.`,
                ],
                chosen && ['Last set', `By ${chosen.by}, ${formatDateTime(chosen.atUs)}`],
              ]}
            />
            {save.error && <Notice tone="bad">{save.error}</Notice>}
            <Row>
              <Button
                type="submit"
                kind="primary"
                disabled={sameAppetite(shown, appetite)}
                unavailable={readOnly}
                busy={save.busy}
              >
                Save
              </Button>
            </Row>
          </Form>
        );
      }}
    </Loaded>
  );
}
