import { useState, type ReactNode } from 'react';
import type { RulesView } from '../../../../shared/compliance/rule-changes/api';
import { markedGroups, passMarkOf } from '../../../../shared/rulebook/pass-marks';
import { READING_WORDS, type Readings } from '../../../../shared/rulebook/readings';
import { capitalise } from '../../../../shared/base/words';
import { Button, Panel, TextField } from '../../../ui';
import { ChangeDialog, previewedDraft } from './ChangeDialog';

interface Props {
  rules: RulesView;
  /** Why nothing can be changed from here. */
  locked: string | null;
}

function ReadingRow({ name, rules, locked }: Props & { name: keyof Readings }): ReactNode {
  const words: Record<string, string> = READING_WORDS[name];
  const held = rules.readings[name];
  const choice = Object.keys(words).find((it) => it !== held) ?? held;
  const settled = rules.rulebooks.some(({ readings = {} }) => name in readings)
    ? 'This rulebook settles it'
    : null;
  return (
    <tr>
      <td>{capitalise(words[held] ?? '')}</td>
      <td className="num">
        <Button
          kind="link"
          aria-label={`Change to: ${words[choice]}`}
          title={`Instead: ${words[choice]}`}
          unavailable={locked ?? settled}
          onClick={() => previewedDraft.set({ type: 'reading', name, choice })}
        >
          Change…
        </Button>
      </td>
    </tr>
  );
}

function PassMarkDialog(props: { group: string; percent: string; onClose(): void }): ReactNode {
  const { group, onClose } = props;
  const [percent, setPercent] = useState(props.percent);
  return (
    <ChangeDialog
      title={`Pass mark of ${group}`}
      draft={{ type: 'passMark', group, percent }}
      onClose={onClose}
    >
      <TextField
        numeric
        label="Least mean ratio, %"
        hint="Leave it empty to show the ratio without a verdict."
        width={300}
        value={percent}
        onChange={setPercent}
      />
    </ChangeDialog>
  );
}

export function ReadingsPanel({ rules, locked }: Props): ReactNode {
  const [group, setGroup] = useState<string | null>(null);
  const percentOf = (name: string): string => {
    const mark = rules.rulebooks.flatMap(({ schemes }) =>
      schemes.flatMap((it) => passMarkOf(it, name) ?? []),
    )[0];
    return mark ? String(Number((Number(mark) * 100).toFixed(4))) : '';
  };
  return (
    <Panel title="Open readings and pass marks" flush>
      <table className="table" aria-label="Open readings and pass marks">
        <tbody>
          {(Object.keys(READING_WORDS) as (keyof Readings)[]).map((name) => (
            <ReadingRow key={name} {...{ name, rules, locked }} />
          ))}
          {[...new Set(rules.rulebooks.flatMap(markedGroups))].map((name) => (
            <tr key={name}>
              <td>
                {name}{' '}
                {percentOf(name) ? (
                  `passes at ${percentOf(name)}%`
                ) : (
                  <span className="muted">has no pass mark</span>
                )}
              </td>
              <td className="num">
                <Button
                  kind="link"
                  aria-label={`Set the pass mark of ${name}`}
                  unavailable={locked}
                  onClick={() => setGroup(name)}
                >
                  Set…
                </Button>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {group && <PassMarkDialog group={group} percent={percentOf(group)} onClose={() => setGroup(null)} />}
    </Panel>
  );
}
