import { useState, type ReactNode } from 'react';
import type { RulesView } from '../../../../shared/compliance/rule-changes/api';
import { markedGroups, passMarkOf, schemesMarking } from '../../../../shared/rulebook/pass-marks';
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

interface PassMark {
  name: string;
  group: string;
  /** Given where several schemes judge the group. */
  scheme: string | undefined;
  percent: string;
}

function passMarksOf({ rulebooks }: Props['rules']): PassMark[] {
  return rulebooks.flatMap((rulebook) =>
    markedGroups(rulebook).flatMap((group) =>
      schemesMarking(rulebook, group).map((scheme, _, { length }) => {
        const mark = passMarkOf(scheme, group);
        return {
          name: length > 1 ? `${group} (${scheme.title})` : group,
          group,
          scheme: length > 1 ? scheme.id : undefined,
          percent: mark ? String(Number((Number(mark) * 100).toFixed(4))) : '',
        };
      }),
    ),
  );
}

function PassMarkDialog(props: PassMark & { onClose(): void }): ReactNode {
  const { name, group, scheme, onClose } = props;
  const [percent, setPercent] = useState(props.percent);
  return (
    <ChangeDialog
      title={`Pass mark of ${name}`}
      draft={{ type: 'passMark', group, scheme, percent }}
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
  const [edited, setEdited] = useState<PassMark | null>(null);
  return (
    <Panel title="Open readings and pass marks" flush>
      <table className="table" aria-label="Open readings and pass marks">
        <tbody>
          {(Object.keys(READING_WORDS) as (keyof Readings)[]).map((name) => (
            <ReadingRow key={name} {...{ name, rules, locked }} />
          ))}
          {passMarksOf(rules).map((mark) => (
            <tr key={mark.name}>
              <td>
                {mark.name}{' '}
                {mark.percent ? (
                  `passes at ${mark.percent}%`
                ) : (
                  <span className="muted">has no pass mark</span>
                )}
              </td>
              <td className="num">
                <Button
                  kind="link"
                  aria-label={`Set the pass mark of ${mark.name}`}
                  unavailable={locked}
                  onClick={() => setEdited(mark)}
                >
                  Set…
                </Button>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {edited && <PassMarkDialog {...edited} onClose={() => setEdited(null)} />}
    </Panel>
  );
}
