// What stands between a firm and figures of its own.
import { groupIn } from '../../rulebook/classes';
import { groupsOf, passMarkOf } from '../../rulebook/pass-marks';
import type { Rulebook } from '../../rulebook/schema';
import type { SchemeRules } from '../../rulebook/scheme-schema';
import type { ImportType } from '../imports/api';
import type { ListedView, RulesView } from './api';

export interface SetUp {
  connection: 'practice' | 'filesOnly' | 'venue';
  firm: { name: string; country: string | null };
  rules: Pick<RulesView, 'rulebooks' | 'instruments'>;
  /** The types of the imports that stand. */
  imported: readonly ImportType[];
}

export interface Step {
  id: 'connection' | 'firm' | 'markets' | 'lists' | 'terms' | 'past';
  title: string;
  /** What is in place, said while nothing is missing. */
  done: string;
  /** Each with what its absence leaves undetermined. */
  missing: string[];
}

function given(...gaps: (string | false)[]): string[] {
  return gaps.filter((gap) => gap !== false);
}

function listGaps(rulebook: Rulebook, instruments: readonly ListedView[], practice: boolean): string[] {
  const groups = Object.keys(rulebook.classes).map((name) => groupIn([rulebook], name));
  const assigned = instruments.filter((it) => groups.includes(it.group) && it.status !== 'Not assigned');
  const matured = assigned.filter(({ status }) => status === 'Matured').length;
  return given(
    assigned.length === 0 && `${rulebook.title} has no assigned instrument, so nothing is scored in it.`,
    // The practice venue keeps its own lists.
    matured > 0 &&
      !practice &&
      `${rulebook.title}: ${matured} of ${assigned.length} listed instruments ${matured === 1 ? 'has' : 'have'} matured. Whatever replaced them is not scored.`,
  );
}

function schemeGaps(market: string, scheme: SchemeRules): string[] {
  const { title, classes, pass, time } = scheme;
  if (time === '00:00') return [];
  const uncapped = Object.entries(classes).flatMap(([name, { buckets }]) =>
    buckets.some(({ cap }) => cap.formula === 'supplied') ? name : [],
  );
  const unjudged = groupsOf(scheme).filter((group) =>
    pass.by === 'everyDay'
      ? typeof pass.minInstruments === 'object' && !(group in pass.minInstruments)
      : pass.by === 'meanRatio' && !passMarkOf(scheme, group),
  );
  const figure = pass.by === 'everyDay' ? 'number of instruments' : 'pass mark';
  return given(
    uncapped.length > 0 &&
      `${title} (${market}) has no maximum spread for ${uncapped.join(', ')}. The time quoted stays undetermined until a venue report gives the cap.`,
    unjudged.length > 0 &&
      `${title} (${market}) has no ${figure} for ${unjudged.join(', ')}, so the ${scheme.period} gets no verdict.`,
  );
}

/** The connection comes first, because practice keeps rules and imports apart from the firm's own. */
export function checklist({ connection, firm, rules, imported }: SetUp): Step[] {
  const { rulebooks, instruments } = rules;
  return [
    {
      id: 'connection',
      title: 'Connection',
      done:
        connection === 'filesOnly'
          ? 'Files only: figures come from what you import. Today is watched only over a link to the venue.'
          : 'A venue profile is in use, and the terminal records what it sees.',
      missing: given(
        connection === 'practice' &&
          'Every figure is simulated. Choose Files only or a venue profile first: markets, lists and imports entered in practice stay in practice.',
      ),
    },
    {
      id: 'firm',
      title: 'Firm',
      done: `${firm.name}, with the bank holidays of ${firm.country}.`,
      missing: given(
        !firm.name && 'Reports and notices carry no name.',
        !firm.country && 'No country is registered, so a bank holiday counts as a day to quote.',
      ),
    },
    {
      id: 'markets',
      title: 'Markets',
      done: `On: ${rulebooks.map(({ title }) => title).join('; ')}. A market that is off is not scored, so add each one that you quote in.`,
      missing: rulebooks
        .filter(({ schemes }) => schemes.length === 0)
        .map(({ title }) => `${title} has no scheme, so it carries no obligation.`),
    },
    {
      id: 'lists',
      title: 'Assignment lists',
      done: 'Every market has assigned instruments. Check them against the venue’s latest list.',
      missing: rulebooks.flatMap((rulebook) => listGaps(rulebook, instruments, connection === 'practice')),
    },
    {
      id: 'terms',
      title: 'Caps and pass marks',
      done: 'Every scheme has its caps and can give a verdict.',
      missing: rulebooks.flatMap(({ market, schemes }) => schemes.flatMap((it) => schemeGaps(market, it))),
    },
    {
      id: 'past',
      title: 'Past logs and reports',
      done: 'Quote logs and venue reports are imported. The calendar in Obligations shows any day that is left.',
      missing: given(
        !imported.includes('quotes') &&
          'No quote log is imported. Time that this terminal did not observe stays undetermined, and may leave the month and the quarter so.',
        !imported.includes('venue-report') &&
          'No venue report is imported. A cap that depends on the other dealers is not final until the venue reports it.',
      ),
    },
  ];
}
