// Turns on a shipped market, adds another, or changes one that is on.
import { useState, type ReactNode } from 'react';
import type { RulesView } from '../../../../shared/compliance/rule-changes/api';
import type { RuleDraft } from '../../../../shared/compliance/rule-changes/drafts';
import { emptyRulebook, finished, formFaults } from '../../../../shared/compliance/rule-changes/form';
import type { Rulebook } from '../../../../shared/rulebook/schema';
import { SHIPPED_MARKETS } from '../../../../shared/rulebook/shipped-markets';
import { Row, Select, Stack } from '../../../ui';
import { Blanks } from './Blanks';
import { ChangeDialog } from './ChangeDialog';
import { Classes } from './form/ClassFields';
import { EditingContext, Entry } from './form/entries';
import { BreakerFields, MarketFields } from './form/MarketFields';
import { Schemes } from './form/SchemeFields';
import { ProcedureFields } from './form/ProcedureFields';

const OTHER = { value: 'other', label: 'Another market, from an empty form' };

interface Props {
  rules: RulesView;
  /** The market to change. Without it, one is added. */
  current?: Rulebook;
  onRecorded?(market: string): void;
  onClose(): void;
}

export function MarketDialog({ rules, current, onRecorded, onClose }: Props): ReactNode {
  const others = rules.rulebooks.map(({ market }) => market).filter((it) => it !== current?.market);
  const [off] = useState(() =>
    current ? [] : SHIPPED_MARKETS.filter(({ market }) => !others.includes(market)),
  );
  const [source, setSource] = useState(off[0]?.id ?? OTHER.value);
  const [supplied, setSupplied] = useState<Record<string, string>>({});
  const [form, setForm] = useState<Rulebook>(() =>
    current ? { ...current, validFrom: rules.date, validTo: undefined } : emptyRulebook(rules.date),
  );
  const [checked, setChecked] = useState(false);
  const shipped = off.find(({ id }) => id === source);
  const rulebook = finished(form);
  const { validFrom } = form;
  const faults = shipped ? [] : formFaults(rulebook, others);
  const draft: RuleDraft = shipped
    ? { type: 'shippedRulebook', id: shipped.id, validFrom, supplied }
    : { type: 'rulebookForm', rulebook };

  return (
    <ChangeDialog
      title={current ? `Change ${current.title}` : 'Add a market'}
      width={790}
      draft={draft}
      onCheck={() => {
        setChecked(faults.length > 0);
        return faults.length === 0;
      }}
      onRecorded={() => onRecorded?.((shipped ?? rulebook).market)}
      onClose={onClose}
    >
      <EditingContext value={{ rulebook: form, faults: checked ? faults : [], replace: setForm }}>
        <Stack gap={8} className="rules-form">
          <Row>
            {!current && (
              <Select
                label="Market"
                width={285}
                options={[...off.map(({ id, title }) => ({ value: id, label: title })), OTHER]}
                value={source}
                onChange={(id) => {
                  setSource(id);
                  setSupplied({});
                }}
              />
            )}
            <Entry required at={['validFrom']} type="date" label="Start date" width={150} />
          </Row>
          {shipped ? (
            <Blanks rulebook={shipped} supplied={supplied} onChange={setSupplied} />
          ) : (
            <>
              <MarketFields isNew={!current} />
              <BreakerFields />
              <ProcedureFields />
              <Classes />
              <Schemes />
            </>
          )}
        </Stack>
      </EditingContext>
    </ChangeDialog>
  );
}
