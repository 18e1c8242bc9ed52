import { useState, type ReactNode } from 'react';
import { capitalise } from '../../../../../shared/base/words';
import { withValue } from '../../../../../shared/base/paths';
import { withoutClass } from '../../../../../shared/compliance/rule-changes/form';
import { instrumentClassSchema } from '../../../../../shared/market/instrument';
import { Button, Row, TextField } from '../../../../ui';
import { Choice, CODE, DECIMAL, Entry, FaultAt, Flag, Section, useEditing, WHOLE } from './entries';
import { CALENDARS } from './MarketFields';

const KINDS = ['bond', 'bill', 'strip', 'linker'].map((kind) => [kind, capitalise(kind)] as const);
const QUOTED_IN = ['price', 'yield'].map((unit) => [unit, capitalise(unit)] as const);
const MID_SOURCES = [
  ['bondVision', 'BondVision'],
  ['orderBook', 'The order book'],
] as const;
const DAY_COUNTS = ['ACT/ACT', '30E/360', 'ACT/360', 'ACT/365'].map((name) => [name, name] as const);

function ClassFields({ name, open }: { name: string; open: boolean }): ReactNode {
  const { rulebook, replace, set } = useEditing();
  const at = (...path: string[]): string[] => ['classes', name, ...path];
  const rules = rulebook.classes[name];
  if (!rules) return null;
  const isBill = rules.kind === 'bill';
  const perYear = (once?: number) =>
    [
      [once === 1 ? 1 : undefined, '1'],
      [2, '2'],
      [4, '4'],
    ] as const;
  const pickKind = (kind: string): void => {
    const gone = kind === 'bill' ? ['couponsPerYear', 'exDividendDays'] : [];
    set(at(), { ...gone.reduce((it, key) => withValue(it, [key], undefined), rules), kind });
  };
  return (
    <Section title={`Class ${name}`} over={[at()]} open={open}>
      <Row>
        <Choice at={at('kind')} label="Kind" options={KINDS} onPick={pickKind} />
        <Entry at={at('currency')} as={CODE} label="Currency" maxLength={3} />
        <Choice at={at('quotedIn')} label="Quoted in" options={QUOTED_IN} />
        <Entry at={at('issuer')} as={CODE} label="Issuer" placeholder="the ISIN’s country" />
        <Choice
          at={at('calendar')}
          label="Its calendar"
          options={[[undefined, 'The market’s'], ...CALENDARS]}
        />
      </Row>
      <Row>
        <Choice
          at={at('dayCount')}
          label="Day count"
          options={[[undefined, `Usual: ${isBill ? 'ACT/360' : 'ACT/ACT'}`], ...DAY_COUNTS]}
        />
        {!isBill && (
          <>
            <Choice
              at={at('couponsPerYear')}
              label="Coupons a year"
              options={perYear(rules.couponsPerYear)}
            />
            <Choice
              at={at('compoundingPerYear')}
              label="Compoundings a year"
              options={perYear(rules.compoundingPerYear)}
            />
            <Entry at={at('exDividendDays')} as={WHOLE} label="Ex-dividend days" placeholder="none" />
          </>
        )}
      </Row>
      <Row>
        <Entry at={at('lots', 'minQuote')} as={DECIMAL} label="Smallest quote, millions" />
        <Entry at={at('lots', 'minOrder')} as={DECIMAL} label="Smallest order, millions" />
        <Entry at={at('lots', 'sizeStep')} as={DECIMAL} label="Size step, millions" />
        <Entry
          at={at('lots', 'priceStep')}
          as={DECIMAL}
          label={rules.quotedIn === 'yield' ? 'Yield step' : 'Price step'}
        />
        <Entry
          at={at('lots', 'minSingleSided')}
          as={DECIMAL}
          label="Smallest one-way quote"
          placeholder="optional"
        />
      </Row>
      <Flag at={at('midPrice')} on={{}} label="It has a mid-price book" />
      {rules.midPrice && (
        <Row>
          <Choice at={at('midPrice', 'source')} label="Mid price from" options={MID_SOURCES} />
          <Entry at={at('midPrice', 'minSize')} as={DECIMAL} label="Smallest there, millions" />
        </Row>
      )}
      <div className="rules-foot">
        <Flag at={at('cleared')} label="The central counterparty takes its trades" />
        <Button kind="link" onClick={() => replace(withoutClass(rulebook, name))}>
          Remove the class
        </Button>
      </div>
    </Section>
  );
}

export function Classes(): ReactNode {
  const { rulebook, set } = useEditing();
  const [name, setName] = useState('');
  const [error, setError] = useState<string | null>(null);
  const [added, setAdded] = useState('');
  const names = Object.keys(rulebook.classes);

  function add(): void {
    const code = name.trim().toUpperCase();
    const refusal = names.some((it) => it.toUpperCase() === code)
      ? 'the market has this class already'
      : instrumentClassSchema.safeParse(code).error?.issues[0]?.message;
    setError(refusal ? capitalise(refusal) : null);
    if (refusal) return;
    set(['classes', code], { lots: {} });
    setAdded(code);
    setName('');
  }

  return (
    <>
      <h3>Classes of instrument</h3>
      {names.map((it) => (
        <ClassFields key={it} name={it} open={it === added} />
      ))}
      <FaultAt at={['classes']} />
      <Row>
        <TextField
          label="Name of a new class"
          hideLabel
          placeholder="Its name, as in assignment lists"
          width={285}
          error={error}
          value={name}
          onChange={setName}
          onKeyDown={(event) => {
            if (event.key !== 'Enter') return;
            event.preventDefault();
            add();
          }}
        />
        <Button onClick={add}>Add the class</Button>
      </Row>
    </>
  );
}
