// What a scheme asks of one class: its window, and the size and the cap by maturity.
import { useState, type ReactNode } from 'react';
import type { Path } from '../../../../../shared/base/paths';
import { openTerms } from '../../../../../shared/compliance/rule-changes/form';
import {
  needsListedSize,
  type Bucket,
  type CapRule,
  type SchemeClass,
} from '../../../../../shared/rulebook/scheme-schema';
import { Button, Row, Select, Stack } from '../../../../ui';
import { Choice, CLOCK, DECIMAL, Entry, FaultAt, Flag, useEditing, WHOLE, type Codec } from './entries';

const UNITS = [
  ['cents', 'Cents of price'],
  ['bp', 'bp of yield'],
  ['ticks', 'Ticks'],
] as const;

const FORMULAS = [
  { value: 'supplied', label: 'Fixed maximum' },
  { value: 'mean', label: 'Dealers’ mean × factor' },
  { value: 'meanOfTightest', label: 'Tightest dealers × factor' },
  { value: 'meanPlusDeviation', label: 'Mean + deviation' },
] as const;

const FLOOR: Codec = { ...DECIMAL, read: (text) => (text === 'listed' ? text : DECIMAL.read(text)) };

/** A maximum that is left empty is not known, until a venue report gives it. */
const MAXIMUM: Codec = {
  read: (text) => ({
    formula: 'fixed',
    value: DECIMAL.read(text.replace(/^<\s*/, '')),
    ...(text.startsWith('<') && { strict: true }),
  }),
  write: (value) => {
    const cap = value as CapRule;
    return cap.formula === 'fixed' ? (cap.strict ? '<' : '') + DECIMAL.write(cap.value) : '';
  },
};

function BucketFields({ at, bucket, index }: { at: Path; bucket: Bucket; index: number }): ReactNode {
  const { set } = useEditing();
  const { cap, minSize } = bucket;
  // A size that the list must give stays so when the field is emptied again.
  const [noSize] = useState(needsListedSize(minSize) ? minSize : undefined);
  const formula = cap.formula === 'fixed' ? 'supplied' : cap.formula;
  const capAt = [...at, 'cap'];
  return (
    <Row role="group" aria-label={`Bucket ${index + 1}`}>
      <Entry
        at={[...at, 'overYears']}
        as={DECIMAL}
        label="Over years"
        width={76}
        disabled={index === 0}
        placeholder={index === 0 ? '0' : ''}
      />
      <Entry
        at={[...at, 'minSize']}
        as={DECIMAL}
        empty={noSize}
        label="Size, millions"
        width={92}
        placeholder="as listed"
      />
      <Select
        label="Cap"
        width={188}
        options={FORMULAS}
        value={formula}
        onChange={(it) => set(capAt, { formula: it })}
      />
      {formula === 'meanOfTightest' && (
        <Entry at={[...capAt, 'count']} as={WHOLE} label="How many" width={70} />
      )}
      {(formula === 'mean' || formula === 'meanOfTightest') && (
        <Entry at={[...capAt, 'factor']} as={DECIMAL} label="Factor" width={70} />
      )}
      {formula === 'supplied' ? (
        <Entry
          at={capAt}
          as={MAXIMUM}
          empty={{ formula }}
          label="Maximum spread"
          placeholder="not known"
          title="Write <5 if a spread of exactly 5 does not count"
        />
      ) : (
        <Entry
          at={[...capAt, 'floor']}
          as={FLOOR}
          label="Floor"
          width={70}
          placeholder="none"
          title="A number, or “listed” for that of the assignment list"
        />
      )}
      {index > 0 && (
        <Button kind="link" aria-label={`Remove bucket ${index + 1}`} onClick={() => set(at, undefined)}>
          Remove
        </Button>
      )}
    </Row>
  );
}

export function TermsFields({ at, name, terms }: { at: Path; name: string; terms?: SchemeClass }): ReactNode {
  const { rulebook, set } = useEditing();
  const byFormula = terms?.buckets.some(({ cap }) => cap.formula.startsWith('mean'));
  return (
    <Stack gap={8} className="rules-terms" role="group" aria-label={`Terms for ${name}`}>
      <Flag at={at} on={openTerms(rulebook, name)} label={`It covers ${name}`} />
      {terms && (
        <>
          <Row>
            <Entry
              at={[...at, 'window', 'from']}
              as={CLOCK}
              label="Window from"
              width={76}
              placeholder="HH:MM"
            />
            <Entry at={[...at, 'window', 'to']} as={CLOCK} label="Window to" width={92} placeholder="HH:MM" />
            <Choice
              at={[...at, 'spreadUnit']}
              label="Spreads in"
              width={188}
              options={UNITS}
              onPick={(spreadUnit) => set(at, { ...terms, spreadUnit, spreadUnitIsOpen: undefined })}
            />
            <Entry at={[...at, 'group']} label="Judged in the group" />
            {byFormula && (
              <Entry at={[...at, 'dealers']} as={WHOLE} label="Dealers" width={92} placeholder="not known" />
            )}
          </Row>
          <FaultAt at={[...at, 'window']} />
          {terms.buckets.map((bucket, index) => (
            <BucketFields key={index} at={[...at, 'buckets', index]} {...{ bucket, index }} />
          ))}
          <div>
            <Button
              kind="link"
              onClick={() => set([...at, 'buckets', terms.buckets.length], { cap: { formula: 'supplied' } })}
            >
              Add a longer bucket
            </Button>
          </div>
        </>
      )}
    </Stack>
  );
}
