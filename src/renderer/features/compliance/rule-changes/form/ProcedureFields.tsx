// The terms that most markets leave as they are: cancelling trades, requests, and conduct.
import type { ReactNode } from 'react';
import { DEFAULT_TERMS } from '../../../../../shared/rulebook/terms';
import { Row } from '../../../../ui';
import { Choice, CLOCK, DECIMAL, Entry, Flag, Section, useEditing, WHOLE, type Codec } from './entries';

const WIDTH = 170;
const COUNTED_FROM = [
  ['trade', 'The trade'],
  ['request', 'The request'],
] as const;

/** The label, or with it how the field is read, by its dotted path under `at`. */
type Fields = Record<string, string | readonly [label: string, as: Codec]>;

function Entries({ at, fields, children }: { at: string; fields: Fields; children?: ReactNode }): ReactNode {
  return (
    <Row>
      {Object.entries(fields).map(([path, field]) => {
        const [label, as] = typeof field === 'string' ? [field, WHOLE] : field;
        return <Entry key={path} at={`${at}.${path}`.split('.')} width={WIDTH} {...{ label, as }} />;
      })}
      {children}
    </Row>
  );
}

function Cancellation(): ReactNode {
  const { cancellation } = useEditing().rulebook;
  const times = {
    askWithinMinutes: 'Ask within, minutes',
    counterpartyWithinMinutes: 'Answer within (optional)',
    'decision.withinMinutes': 'Decided within, minutes',
  };
  const poll: Fields = {
    minBanks: 'Fewest banks polled',
    maxBanks: 'Most banks polled',
    answerWithinMinutes: 'Poll’s minutes (optional)',
    marginPct: ['Margin, % of fair spread', DECIMAL],
  };
  const mid: Fields = {
    previousDays: 'Days of best spreads',
    snapshotAt: ['Taken at, HH:MM', CLOCK],
    factor: ['Times half the spread', DECIMAL],
  };
  return (
    <Section title="Cancelling a trade" over={[['cancellation']]}>
      <Flag at={['cancellation']} on={DEFAULT_TERMS.cancellation} label="Its own terms, in place of MTS’s" />
      {cancellation && (
        <>
          <Entries at="cancellation" fields={times}>
            <Choice at={['cancellation', 'decision', 'of']} label="Counted from" options={COUNTED_FROM} />
          </Entries>
          <Entries at="cancellation.poll" fields={poll} />
          <Flag at={['cancellation', 'mid']} on={{}} label="Mid-price trades have a test of their own" />
          {cancellation.mid && <Entries at="cancellation.mid" fields={mid} />}
        </>
      )}
    </Section>
  );
}

function Requests(): ReactNode {
  const { requests } = useEditing().rulebook;
  const lives = {
    outright: 'Outright lasts, seconds',
    switch: 'Switch lasts',
    butterfly: 'Butterfly lasts',
    list: 'List lasts',
  };
  const reach = {
    mostDealers: 'Most dealers asked',
    mostListLegs: 'Most legs in a list',
    'registration.minutes': 'Register within, minutes',
  };
  const registered = {
    'sizeInMinimumOrders.fewest': 'Least, in smallest orders',
    'sizeInMinimumOrders.most': 'Most, in smallest orders',
    'priceLimit.basisPoints': 'From the mid at most, bp',
    'priceLimit.floorSteps': 'Always allowed, steps',
  };
  return (
    <Section title="Requests and registered trades" over={[['requests']]}>
      <Flag at={['requests']} on={DEFAULT_TERMS.requests} label="Its own terms, in place of MTS’s" />
      {requests && (
        <>
          <Entries at="requests.rfqSeconds" fields={lives} />
          <Entries at="requests" fields={reach} />
          <small className="muted">The size and price of a registered trade:</small>
          <Entries at="requests.registration" fields={registered} />
        </>
      )}
    </Section>
  );
}

const CONDUCT = [
  {
    at: 'escalation',
    label: 'Missed months lead to a warning, demotion and removal',
    fields: {
      warning: 'Months to a warning',
      demotion: 'From it to demotion',
      removal: 'From it to removal',
    },
  },
  {
    at: 'sustainableEdits',
    label: 'The rebate needs a sustainable number of edits',
    fields: { factor: ['Times the makers’ mean', DECIMAL] },
  },
  {
    at: 'orderCounts',
    label: 'It has an order-to-trade ratio. Each message counts as so many orders',
    fields: {
      addOrDeleteQuote: 'Quote added or deleted',
      modifyQuote: 'Quote changed',
      order: 'Order',
      cancelledOrder: 'Order cancelled',
    },
  },
] as const satisfies { at: string; label: string; fields: Fields }[];

function Conduct(): ReactNode {
  const { rulebook } = useEditing();
  return (
    <Section title="Escalation, edits and order counts" over={CONDUCT.map(({ at }) => [at])}>
      {CONDUCT.flatMap(({ at, label, fields }) => [
        <Flag key={at} at={[at]} on={{}} label={label} />,
        rulebook[at] && <Entries key={`${at} fields`} at={at} fields={fields} />,
      ])}
    </Section>
  );
}

export function ProcedureFields(): ReactNode {
  return (
    <>
      <Cancellation />
      <Requests />
      <Conduct />
    </>
  );
}
