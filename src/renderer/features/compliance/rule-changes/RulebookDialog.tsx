import { useState, type ReactNode } from 'react';
import { messageOf } from '../../../../shared/base/errors';
import type { IsoDate } from '../../../../shared/market/dates';
import { MAX_RULEBOOK_LENGTH, rulebookText } from '../../../../shared/rulebook/file';
import { SHIPPED_RULEBOOKS } from '../../../../shared/rulebook/older-rulebooks';
import type { Rulebook } from '../../../../shared/rulebook/schema';
import type { RuleDraft } from '../../../../shared/compliance/rule-changes/drafts';
import { SHIPPED_MARKETS } from '../../../../shared/rulebook/shipped-markets';
import { FileButton, Row, Select, TextArea, TextField, toast } from '../../../ui';
import { Blanks } from './Blanks';
import { ChangeDialog } from './ChangeDialog';

const OWN = 'own';
const CHOICES = SHIPPED_RULEBOOKS.filter((it) => !it.validTo && !SHIPPED_MARKETS.includes(it));
const SOURCES = [
  { value: OWN, label: 'A file, or an edited copy of the rulebook in force' },
  ...CHOICES.map((rulebook) => ({ value: rulebook.id, label: rulebook.title })),
];

/** A file that is not a rulebook is named as such by the preview. */
function startDateIn(text: string): string | undefined {
  return /"validFrom"\s*:\s*"(\d{4}-\d\d-\d\d)"/.exec(text)?.[1];
}

export function RulebookDialog({
  rulebook,
  date,
  onClose,
}: {
  rulebook: Rulebook;
  date: IsoDate;
  onClose(): void;
}): ReactNode {
  const [source, setSource] = useState(OWN);
  const [validFrom, setValidFrom] = useState(date);
  const [text, setText] = useState(() =>
    rulebookText({
      ...rulebook,
      id: `own-${rulebook.market.toLowerCase()}-${date}`,
      title: `${rulebook.title}, amended`,
      validFrom: date,
      validTo: undefined,
    }),
  );
  const [supplied, setSupplied] = useState<Record<string, string>>({});
  const shipped = CHOICES.find(({ id }) => id === source);
  const draft: RuleDraft = shipped
    ? { type: 'shippedRulebook', id: shipped.id, validFrom, supplied }
    : { type: 'rulebookText', text, validFrom };

  async function open(file: File): Promise<void> {
    if (file.size > MAX_RULEBOOK_LENGTH) return toast(`${file.name} is too large to be a rulebook`, 'bad');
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
        {!shipped && (
          <FileButton accept=".json" onPick={([file]) => open(file)}>
            Open a file…
          </FileButton>
        )}
      </Row>
      {shipped ? (
        <Blanks rulebook={shipped} supplied={supplied} onChange={setSupplied} />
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
