import { useState, type ReactNode } from 'react';
import type { Path } from '../../../../../shared/base/paths';
import { withScheme } from '../../../../../shared/compliance/rule-changes/form';
import { groupsOf } from '../../../../../shared/rulebook/pass-marks';
import type { SchemeRules } from '../../../../../shared/rulebook/scheme-schema';
import { SCHEME_TEMPLATES } from '../../../../../shared/rulebook/templates';
import { Button, Row, Select } from '../../../../ui';
import {
  Choice,
  CLOCK,
  DECIMAL,
  Entry,
  FaultAt,
  Flag,
  LIST,
  PERCENT,
  Section,
  useEditing,
  WHOLE,
} from './entries';
import { TermsFields } from './TermsFields';

const METHODS = [
  ['momentByMoment', 'Moment by moment'],
  ['bestHours', 'Best hours'],
] as const;
const PERIODS = [
  ['month', 'Month'],
  ['quarter', 'Quarter'],
] as const;
const PASSES = [
  ['totalTime', 'Each instrument’s total time'],
  ['everyDay', 'A group’s instruments, every day'],
  ['meanRatio', 'A group’s mean ratio'],
] as const;
const COUNTS = [
  { value: 'all', label: 'All' },
  { value: 'same', label: 'A number' },
  { value: 'byGroup', label: 'A number by group' },
] as const;
const NO_COUNT = { all: undefined, same: '', byGroup: {} };

interface Props {
  at: Path;
  scheme: SchemeRules;
}

function PassFields({ at, scheme }: Props): ReactNode {
  const { set } = useEditing();
  const { pass } = scheme;
  const groups = groupsOf(scheme).filter(Boolean);
  if (pass.by === 'totalTime') return null;
  if (pass.by === 'meanRatio') {
    const byGroup = pass.marks || groups.length > 1 ? groups : [];
    return (
      <>
        <Entry at={[...at, 'mark']} as={PERCENT} label="Pass mark, %" placeholder="no verdict" />
        {byGroup.map((group) => (
          <Entry
            key={group}
            at={[...at, 'marks', group]}
            as={PERCENT}
            label={`For ${group}, %`}
            placeholder="the same"
          />
        ))}
      </>
    );
  }
  const countAt = [...at, 'minInstruments'];
  const { minInstruments: count } = pass;
  const given = count === undefined ? 'all' : typeof count === 'object' ? 'byGroup' : 'same';
  return (
    <>
      <Select
        label="Instruments needed"
        width={160}
        options={COUNTS}
        value={given}
        onChange={(it) => set(countAt, NO_COUNT[it])}
      />
      {given === 'same' && <Entry at={countAt} as={WHOLE} empty="" label="In each group" width={104} />}
      {given === 'byGroup' &&
        groups.map((group) => (
          <Entry
            key={group}
            at={[...countAt, group]}
            as={WHOLE}
            label={`In ${group}`}
            width={104}
            placeholder="no verdict"
          />
        ))}
      {given === 'byGroup' && <FaultAt at={countAt} />}
    </>
  );
}

function SchemeFields({ at, scheme, open }: Props & { open: boolean }): ReactNode {
  const { rulebook, set } = useEditing();
  const { title = '', pass } = scheme;
  const twoWay = [
    [scheme.twoWay === 'sameQuote' ? 'sameQuote' : undefined, 'Both sides of one quote'],
    ['anyQuotes', 'Any bid with any ask'],
  ] as const;
  return (
    <Section title={`Scheme ${title}`} over={[at]} open={open}>
      <Row>
        <Entry at={[...at, 'title']} label="Scheme name" width={272} />
        <Entry at={[...at, 'id']} label="Code in files" maxLength={60} />
        <Entry at={[...at, 'venues']} as={LIST} label="Venues that count" width={272} placeholder="all" />
      </Row>
      <Row>
        <Choice
          at={[...at, 'method']}
          label="Method"
          width={160}
          options={METHODS}
          onPick={(method) => set(at, { ...scheme, method, methodIsOpen: undefined })}
        />
        <Entry at={[...at, 'time']} as={CLOCK} label="Time a day" width={104} placeholder="HH:MM or %" />
        <Entry
          at={[...at, 'sizeDifferencePct']}
          as={DECIMAL}
          label="Sizes may differ by, %"
          placeholder="any"
        />
        <Choice at={[...at, 'twoWay']} label="A two-way quote is" width={180} options={twoWay} />
        {(scheme.bestHoursTime || scheme.time === '00:00') && (
          <Entry at={[...at, 'bestHoursTime']} as={CLOCK} empty="" label="Best hours" width={84} />
        )}
      </Row>
      <Row>
        <Choice at={[...at, 'period']} label="Period" width={104} options={PERIODS} />
        <Choice
          at={[...at, 'pass', 'by']}
          label="Judged by"
          width={240}
          options={PASSES}
          onPick={(by) => set(at, { ...scheme, pass: { by }, eachDay: undefined })}
        />
        <PassFields at={[...at, 'pass']} scheme={scheme} />
      </Row>
      {pass.by === 'totalTime' && <Flag at={[...at, 'eachDay']} label="A long day makes up for nothing" />}
      {pass.by === 'meanRatio' && (
        <Flag at={[...at, 'pass', 'equalWeights']} label="Equal weights, whatever the list says" />
      )}
      {Object.keys(rulebook.classes).map((name) => (
        <TermsFields key={name} at={[...at, 'classes', name]} name={name} terms={scheme.classes[name]} />
      ))}
      <FaultAt at={at} />
      <div className="rules-foot">
        <small className="muted">
          Without a maximum spread, the time stays undetermined until a venue report gives the cap.
        </small>
        <Button kind="link" onClick={() => set(at, undefined)}>
          Remove the scheme
        </Button>
      </div>
    </Section>
  );
}

export function Schemes(): ReactNode {
  const { rulebook, replace } = useEditing();
  const [chosen, setChosen] = useState(SCHEME_TEMPLATES[0]?.scheme.id ?? '');
  const [added, setAdded] = useState(-1);
  const template = SCHEME_TEMPLATES.find(({ scheme }) => scheme.id === chosen);

  function add(): void {
    if (!template) return;
    setAdded(rulebook.schemes.length);
    replace(withScheme(rulebook, template));
  }

  return (
    <>
      <h3>Schemes</h3>
      {rulebook.schemes.map((scheme, index) => (
        <SchemeFields key={index} at={['schemes', index]} scheme={scheme} open={index === added} />
      ))}
      <Row>
        <Select
          label="Template"
          hideLabel
          width={285}
          options={SCHEME_TEMPLATES.map(({ scheme }) => ({ value: scheme.id, label: scheme.title }))}
          value={chosen}
          onChange={setChosen}
        />
        <Button
          unavailable={Object.keys(rulebook.classes).length > 0 ? null : 'Add a class first'}
          onClick={add}
        >
          Add the scheme
        </Button>
      </Row>
      <small className="muted">{template?.source}</small>
    </>
  );
}
