import type { ReactNode } from 'react';
import { blanksOf } from '../../../../shared/compliance/rule-changes/supplied';
import { schemeWords } from '../../../../shared/compliance/rule-changes/view';
import type { Rulebook } from '../../../../shared/rulebook/schema';
import { Row, TextField } from '../../../ui';

interface Props {
  rulebook: Rulebook;
  supplied: Record<string, string>;
  onChange(supplied: Record<string, string>): void;
}

/** A shipped rulebook in words, and the numbers that its source leaves to the user. */
export function Blanks({ rulebook, supplied, onChange }: Props): ReactNode {
  const blanks = blanksOf(rulebook);
  return (
    <>
      <p>{rulebook.schemes.map(schemeWords).join(' ')}</p>
      {rulebook.open && <p className="muted">Not settled by the sources: {rulebook.open.join('; ')}.</p>}
      {blanks.length > 0 && (
        <p className="muted">
          Its source leaves these numbers to you. What you leave empty comes from the list or the venue’s
          report, or stays undetermined.
        </p>
      )}
      <Row>
        {blanks.map(({ key, label }) => (
          <TextField
            key={key}
            numeric
            label={label}
            width={322}
            value={supplied[key] ?? ''}
            onChange={(value) => onChange({ ...supplied, [key]: value })}
          />
        ))}
      </Row>
    </>
  );
}
