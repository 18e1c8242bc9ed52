import { useState, type ReactNode } from 'react';
import type { RulesView } from '../../../../shared/compliance/rule-changes/api';
import type { NewIssueDraft } from '../../../../shared/compliance/rule-changes/drafts';
import { bucketsOf, classIn, classNames } from '../../../../shared/rulebook/classes';
import type { Rulebook } from '../../../../shared/rulebook/schema';
import { needsListedSize } from '../../../../shared/rulebook/scheme-schema';
import { listedFloorName } from '../../../../shared/rulebook/schemes';
import { Checkbox, Row, Select, TextField, type TextFieldProps } from '../../../ui';
import { ChangeDialog } from './ChangeDialog';

type TextKey = Exclude<keyof NewIssueDraft, 'type' | 'class' | 'assignedFrom'>;

interface Props {
  rules: RulesView;
  /** Its first class is offered first. */
  rulebook: Rulebook;
  onClose(): void;
}

export function NewIssueDialog({ rules, rulebook, onClose }: Props): ReactNode {
  const classes = classNames(rules.rulebooks);
  const [draft, setDraft] = useState<NewIssueDraft>({
    type: 'newIssue',
    class: classNames([rulebook])[0] ?? '',
    isin: '',
    description: '',
    coupon: '',
    maturity: '',
    accrualStart: '',
    firstCoupon: '',
    weightPct: '',
    minSize: '',
    commitmentsFloor: '',
    strategyFloor: '',
    assignedFrom: rules.date,
  });
  const change = (fields: Partial<NewIssueDraft>): void => setDraft({ ...draft, ...fields });
  const field = (key: TextKey, label: string, more: Partial<TextFieldProps> = {}): ReactNode => (
    <TextField
      label={label}
      width={160}
      value={draft[key]}
      onChange={(value) => change({ [key]: value })}
      {...more}
    />
  );
  const marketClass = classIn(rules.rulebooks, draft.class);
  const needsSize = marketClass && bucketsOf(marketClass).some(({ minSize }) => needsListedSize(minSize));
  const listedFloor = (name: 'commitmentsFloor' | 'strategyFloor'): boolean =>
    (marketClass?.rulebook.schemes ?? []).some(
      ({ id, classes: { [draft.class]: terms } }) =>
        listedFloorName(id) === name &&
        terms?.buckets.some(({ cap }) => 'floor' in cap && cap.floor === 'listed'),
    );
  return (
    <ChangeDialog title="Add an instrument" draft={draft} onClose={onClose}>
      <Row>
        {field('isin', 'ISIN', { required: true, maxLength: 14 })}
        {field('description', 'Name', { required: true, maxLength: 100, width: 328 })}
        <Select
          label="Class"
          width={160}
          options={classes}
          value={draft.class}
          onChange={(value) => change({ class: value })}
        />
        {field('coupon', 'Coupon, %', { required: true, numeric: true })}
        {field('maturity', 'Maturity', { required: true, type: 'date' })}
        {field('accrualStart', 'Accrues from (optional)', { type: 'date' })}
        {field('firstCoupon', 'First coupon (optional)', { type: 'date' })}
      </Row>
      <Checkbox
        label="It is assigned to the firm"
        value={draft.assignedFrom !== null}
        onChange={(assigned) => change({ assignedFrom: assigned ? rules.date : null })}
      />
      {draft.assignedFrom !== null && (
        <Row>
          <TextField
            required
            type="date"
            label="Obligated from"
            width={160}
            min={rules.date}
            value={draft.assignedFrom}
            onChange={(assignedFrom) => change({ assignedFrom })}
          />
          {field('weightPct', 'Weight in its group, %', { numeric: true, hint: 'As the venue assigned it' })}
          {field('minSize', 'Listed minimum size', {
            numeric: true,
            required: needsSize,
            hint: 'Millions, where no bucket applies',
          })}
          {listedFloor('commitmentsFloor') &&
            field('commitmentsFloor', 'Commitments floor', { numeric: true })}
          {listedFloor('strategyFloor') && field('strategyFloor', 'Strategy floor', { numeric: true })}
        </Row>
      )}
      <small className="muted">
        It can be quoted as soon as the change is recorded. An obligation covers the whole of its first day.
      </small>
    </ChangeDialog>
  );
}
