// A day of two workstations with gaps, and what the firm learns of it later, at either and in any order.
import fc from 'fast-check';
import Fraction from 'fraction.js';
import type { RuleChange } from '../../../../src/shared/compliance/rule-changes/events';
import { libraryOn } from '../../../../src/shared/compliance/rule-changes/library';
import type { LocalEvent } from '../../../../src/shared/desk/events';
import type { QuoteChange } from '../../../../src/shared/market/quote';
import { toMicros } from '../../../../src/shared/market/units';
import { scoreDay } from '../../../../src/shared/obligations/day';
import { unobservedUs } from '../../../../src/shared/obligations/evidence';
import { ledgerOf, tallyAt } from '../../../../src/shared/obligations/ledger';
import { obligationsOn } from '../../../../src/shared/obligations/obligation';
import { rulesOn } from '../../../../src/shared/rulebook/day-rules';
import { at, BOND, deskFor } from '../../../shared/compliance/support';
import { present } from '../../../support/present';
import { MONDAY, workstation } from './scripted';
import { libraryOf } from '../../../support/library';
import { reportedFor } from '../../../../src/shared/obligations/reported';

export { BOND };
export const DAY = MONDAY;
const FIRST_HOUR = 8;
const BY = { file: 'f.csv', trader: 'T1' };
const REPORT = { isin: BOND, quotedSeconds: '36000' };

/** The firm quotes one bond, which keeps a run short. */
const ONE_BOND = ((): RuleChange[] => {
  const { rulebooks, instruments } = rulesOn(libraryOf([BOND]), DAY);
  const rulebook = present(rulebooks[0]);
  const { class: name } = present(instruments[0]);
  return [
    {
      type: 'rulebook',
      rulebook: { ...rulebook, validFrom: DAY, classes: { [name]: present(rulebook.classes[name]) } },
    },
    { type: 'lists', lists: [{ validFrom: DAY, source: 'Test', instruments }] },
  ];
})();

const CHANGES: RuleChange[] = [
  { type: 'readings', readings: { commitmentsMethod: 'momentByMoment' } },
  { type: 'readings', readings: { partDayExemption: 'keepsDay' } },
  { type: 'passMark', group: 'FI-RFG', passMark: '0.75' },
];

const quotes = fc.record({
  cents: fc.integer({ min: 2, max: 14 }),
  askSize: fc.constantFrom('10', '10', '20', '5'),
});

export const stories = fc.record({
  /** From 08:00, each hour's quote, and the workstations that saw the hour. */
  hours: fc.array(
    fc.record({
      quote: fc.option(quotes),
      seenBy: fc.oneof(
        { arbitrary: fc.constantFrom([0, 1], [0], [1]), weight: 14 },
        { arbitrary: fc.constant<number[]>([]), weight: 1 },
      ),
    }),
    { minLength: 9, maxLength: 9 },
  ),
  peers: fc.array(fc.integer({ min: 2, max: 12 }), { minLength: 1, maxLength: 3 }),
  exemptions: fc.array(
    fc.record({
      hour: fc.integer({ min: 9, max: 15 }),
      state: fc.constantFrom('accepted', 'accepted', 'notified', 'declined'),
    }),
    { maxLength: 3 },
  ),
  /** Only this workstation traded under the changes. */
  upToDate: fc.constantFrom(0, 1),
  changes: fc.shuffledSubarray(CHANGES),
  /** For each later fact: its turn, and by its parity the workstation that records it. */
  turns: fc.array(fc.nat(99), { minLength: 10, maxLength: 10 }),
});
export type Story = typeof stories extends fc.Arbitrary<infer Value> ? Value : never;
type Quote = NonNullable<Story['hours'][number]['quote']>;

const clock = (hour: number) => `${String(hour).padStart(2, '0')}:00`;
const askOf = ({ cents }: Quote) => (100 + cents / 100).toFixed(2);

function rulesOf({ changes }: Pick<Story, 'changes'>) {
  return rulesOn(
    libraryOn(
      [...ONE_BOND, ...changes].map((change) => ({ from: DAY, change })),
      DAY,
    ),
    DAY,
  );
}

function exemptionsOf({ exemptions }: Story) {
  return exemptions.map(({ hour, state }, index) => {
    const exemption = { date: DAY, from: clock(hour), to: clock(hour + 1), reason: 'Outage' };
    return { kind: 'exemption', id: `x${index}`, date: DAY, state, exemption, trader: 'T1' } as const;
  });
}

function laterFacts(story: Story): LocalEvent[] {
  const rows = story.peers.map((spread, index) => ({
    isin: BOND,
    participant: `P${index}`,
    spread: String(spread),
  }));
  return [
    { kind: 'peersImported', date: DAY, rows, ...BY },
    { kind: 'reportImported', date: DAY, rows: [REPORT], ...BY },
    ...exemptionsOf(story),
    ...[...ONE_BOND, ...story.changes].map(
      (change) => ({ kind: 'ruleChange', from: DAY, change, reason: '', trader: 'T1' }) as const,
    ),
  ];
}

interface Feed {
  receive(time: string, event: object): void;
  report(time: string, event: object): void;
  snapshot(time: string): void;
}

function trade(feed: Feed, { hours }: Story, sees: (seenBy: readonly number[]) => boolean) {
  const own = { kind: 'quote', isin: BOND, quoteId: 'q', marketMaking: true, trader: 'T1', algorithm: null };
  hours.forEach(({ quote, seenBy }, index) => {
    const [from, to] = [clock(FIRST_HOUR + index), clock(FIRST_HOUR + index + 1)];
    feed.receive(from, { kind: 'confirmed' });
    if (!sees(seenBy)) {
      feed.receive(to, { kind: 'gap', reason: 'Lost' });
      feed.snapshot(to);
    } else if (quote) {
      const sides = { bid: { price: '100', size: '10' }, ask: { price: askOf(quote), size: quote.askSize } };
      feed.report(from, { ...own, state: 'live', cause: 'entered', ...sides });
      feed.report(to, { ...own, state: 'removed', cause: 'withdrawn', bid: null, ask: null });
    }
  });
}

export async function recordStory(story: Story) {
  const stations = [await workstation(), await workstation()];
  for (const [number, station] of stations.entries()) {
    await station.open(DAY, rulesOf({ changes: [] }));
    // Both know of each exemption as proposed, and only one hears the answer.
    for (const it of exemptionsOf(story)) station.record({ ...it, state: 'proposed' });
    if (number === story.upToDate)
      station.record({ kind: 'rulesChanged', rules: rulesOf(story), reason: '' });
    trade(station, story, (seenBy) => seenBy.includes(number));
    await station.seal();
  }
  for (const { clock } of stations) clock.advance(1000);
  const facts = laterFacts(story).map((fact, index) => ({ fact, turn: story.turns[index] ?? 0 }));
  for (const { fact, turn } of facts.sort((a, b) => a.turn - b.turn)) stations[turn % 2]?.record(fact);
  return Promise.all(stations.map((station) => station.close()));
}

/** The figures straight from the story, and a live desk that saw all that either workstation did. */
export function expectedOf(story: Story) {
  const rules = rulesOf(story);
  const accepted = exemptionsOf(story).flatMap(({ state, exemption }) =>
    state === 'accepted' ? exemption : [],
  );
  const obligations = obligationsOn(rules, accepted).filter(({ listing }) => listing.isin === BOND);
  const startUs = (index: number) => at(clock(FIRST_HOUR + index), DAY);
  const side = (price: string, size: string) => ({ price: toMicros(price), size: toMicros(size) });
  const changes = [...story.hours, { quote: null, seenBy: [] }].map(
    ({ quote, seenBy }, index): QuoteChange => {
      const live = seenBy.length > 0 ? quote : null;
      const sides = { bid: live && side('100', '10'), ask: live && side(askOf(live), live.askSize) };
      return { atUs: startUs(index), quoteId: 'q', marketMaking: true, ...sides };
    },
  );
  const unseen = story.hours.flatMap(({ seenBy }, index) =>
    seenBy.length > 0 ? [] : { fromUs: startUs(index), toUs: startUs(index + 1) },
  );
  const figures = obligations.map((obligation) =>
    scoreDay(obligation, tallyAt(ledgerOf(obligation, changes), obligation), {
      peers: story.peers.map((spread) => new Fraction(spread)),
      venue: reportedFor([REPORT], obligation),
      unobservedUs: unobservedUs(obligation, unseen),
    }),
  );

  const live = deskFor(rules);
  live.snapshot('07:30');
  trade({ ...live, receive: live.local }, story, (seenBy) => seenBy.length > 0);
  live.runTo('17:40');
  for (const fact of laterFacts(story)) live.local('17:40', fact);
  return { figures, desk: live.desk };
}
