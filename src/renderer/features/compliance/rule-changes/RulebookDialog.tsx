import { useState, type ReactNode } from 'react';
import type { RulesView } from '../../../../shared/compliance/rule-changes/api';
import { messageOf } from '../../../../shared/base/errors';
import { OLDER_RULEBOOKS } from '../../../../shared/rulebook/older-rulebooks';
import type { Rulebook } from '../../../../shared/rulebook/schema';
import type { RuleDraft } from '../../../../shared/compliance/rule-changes/drafts';
import { blanksOf } from '../../../../shared/compliance/rule-changes/supplied';
import { FileButton, Row, Select, TextArea, TextField, toast } from '../../../ui';
import { ChangeDialog } from './ChangeDialog';

const OWN = 'own';
const SOURCES = [
  { value: OWN, label: 'A file, or an edited copy of the rulebook in force' },
  ...OLDER_RULEBOOKS.map(({ rulebook }) => ({ value: rulebook.id, label: rulebook.title })),
];

export function rulebookText(rulebook: Rulebook): string {
  return JSON.stringify(rulebook, null, 2);
}

/** A file that is not a rulebook is named as such by the preview. */
function startDateIn(text: string): string | undefined {
  return /"validFrom"\s*:\s*"(\d{4}-\d\d-\d\d)"/.exec(text)?.[1];
}

export function RulebookDialog({ rules, onClose }: { rules: RulesView; onClose(): void }): ReactNode {
  const { rulebook, date } = rules;
  const [source, setSource] = useState(OWN);
  const [validFrom, setValidFrom] = useState(date);
  const [text, setText] = useState(() =>
    rulebookText({
      ...rulebook,
      id: `own-${date}`,
      title: `${rulebook.title}, amended`,
      validFrom: date,
      validTo: undefined,
    }),
  );
  const [supplied, setSupplied] = useState<Record<string, string>>({});
  const older = OLDER_RULEBOOKS.find((it) => it.rulebook.id === source)?.rulebook;
  const draft: RuleDraft = older
    ? { type: 'olderRulebook', id: older.id, validFrom, supplied }
    : { type: 'rulebookText', text, validFrom };

  async function open(file: File): Promise<void> {
    try {
      const content = await file.text();
      setText(content);
      setValidFrom(startDateIn(content) ?? validFrom);
    } catch (error) {
      toast(`${file.name} could not be read: ${messageOf(error)}`, 'bad');
    }
  }

  return (
    <ChangeDialog title="Import a rulebook" draft={draft} onClose={onClose}>
      <Row fields>
        <Select label="Rulebook" width={370} options={SOURCES} value={source} onChange={setSource} />
        <TextField
          required
          type="date"
          label="Start date"
          width={150}
          value={validFrom}
          onChange={setValidFrom}
        />
        {!older && (
          <FileButton accept=".json" onPick={([file]) => open(file)}>
            Open a file…
          </FileButton>
        )}
      </Row>
      {older ? (
        <>
          <p className="muted">
            Its source leaves these numbers to you. What you leave empty comes from the list or the venue’s
            report, or stays undetermined.
          </p>
          <Row>
            {blanksOf(older).map(({ key, label }) => (
              <TextField
                key={key}
                numeric
                label={label}
                width={322}
                value={supplied[key] ?? ''}
                onChange={(value) => setSupplied({ ...supplied, [key]: value })}
              />
            ))}
          </Row>
        </>
      ) : (
        <TextArea
          label="The rulebook, as JSON"
          className="input mono"
          rows={20}
          spellCheck={false}
          value={text}
          onChange={setText}
        />
      )}
    </ChangeDialog>
  );
}
