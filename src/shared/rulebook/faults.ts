// What is wrong with a rulebook whose fields all have the right form.
import { groupBy } from '../base/collections';
import { PHASES } from '../market/phases';
import { durationUs } from '../market/time';
import { classesIn } from './classes';
import { groupsOf } from './pass-marks';
import type { ClassRules, Rulebook } from './schema';
import type { SchemeClass, SchemeRules } from './scheme-schema';

export interface Fault {
  path: PropertyKey[];
  message: string;
}

/** Each check is whether it fails, where, and why. */
type Check = [failed: boolean, path: PropertyKey[], message: string];

function within(path: PropertyKey[], checks: Check[]): Check[] {
  return checks.map(([failed, inner, message]) => [failed, [...path, ...inner], message]);
}

function classChecks({ kind, couponsPerYear, exDividendDays }: ClassRules): Check[] {
  return [
    [kind === 'bill' && couponsPerYear !== undefined, ['couponsPerYear'], 'a bill pays no coupon'],
    [kind === 'bill' && Boolean(exDividendDays), ['exDividendDays'], 'a bill pays no coupon'],
  ];
}

function bucketChecks({ buckets }: SchemeClass): Check[] {
  return buckets.flatMap(({ overYears }, index): Check[] => {
    const path = ['buckets', index, 'overYears'];
    if (index === 0)
      return [
        [overYears !== undefined, path, 'the first bucket takes the shortest instruments, so it has none'],
      ];
    const inOrder = Number(overYears) > Number(buckets[index - 1]?.overYears ?? 0);
    return [[!inOrder, path, 'the buckets must run from the shortest to the longest']];
  });
}

function schemeClassChecks({ time }: SchemeRules, terms: SchemeClass): Check[] {
  const { from, to } = terms.window;
  const tooLong = !time.endsWith('%') && durationUs(time) > durationUs(to) - durationUs(from);
  return [
    [tooLong, ['window'], `${time} of quoting does not fit in the window of ${from} to ${to}`],
    ...bucketChecks(terms),
  ];
}

function passChecks(scheme: SchemeRules): Check[] {
  const { pass, method } = scheme;
  if (pass.by === 'totalTime')
    return [
      [
        method === 'bestHours',
        ['by'],
        'the best hours give a ratio and no compliant time, so they cannot be judged by totalTime',
      ],
    ];
  if (pass.by === 'everyDay') {
    const named = typeof pass.minInstruments === 'object' ? Object.keys(pass.minInstruments) : [];
    return named.map((group) => [
      !groupsOf(scheme).includes(group),
      ['minInstruments', group],
      'the scheme has no such group',
    ]);
  }
  const tooHigh = 'a pass mark is a ratio of at most 1, such as "0.75"';
  return [
    [Number(pass.mark) > 1, ['mark'], tooHigh],
    ...Object.entries(pass.marks ?? {}).map(([group, mark]): Check => [
      Number(mark) > 1,
      ['marks', group],
      tooHigh,
    ]),
  ];
}

function schemeChecks(scheme: SchemeRules, { classes, schemes }: Rulebook): Check[] {
  const { id, time, bestHoursTime = time } = scheme;
  return [
    [schemes.find((it) => it.id === id) !== scheme, ['id'], `another scheme of this market is called ${id}`],
    [!/[1-9]/.test(bestHoursTime), ['time'], 'it must be above zero'],
    ...within(['pass'], passChecks(scheme)),
    ...Object.entries(scheme.classes).flatMap(([name, terms]) => {
      const unknown = `the market has no such class; it has ${Object.keys(classes).join(', ')}`;
      return within(
        ['classes', name],
        Object.hasOwn(classes, name) ? schemeClassChecks(scheme, terms) : [[true, [], unknown]],
      );
    }),
  ];
}

function rangeChecks({ cancellation, requests }: Rulebook): Check[] {
  const { minBanks = 0, maxBanks = 0 } = cancellation?.poll ?? {};
  const { fewest = 0, most = 0 } = requests?.registration.sizeInMinimumOrders ?? {};
  return [
    [maxBanks < minBanks, ['cancellation', 'poll', 'maxBanks'], `it is below the fewest, ${minBanks}`],
    [
      most < fewest,
      ['requests', 'registration', 'sizeInMinimumOrders', 'most'],
      `it is below the least, ${fewest}`,
    ],
  ];
}

export function faultsOf(rulebook: Rulebook): Fault[] {
  const { validFrom, validTo = validFrom, phases, classes, schemes, settlementChanges = [] } = rulebook;
  const starts = PHASES.map((phase) => durationUs(phases[phase]));
  const inOrder = starts.every((start, index) => start >= (starts[index - 1] ?? 0));
  const names = Object.keys(classes);
  const checks: Check[] = [
    [validTo < validFrom, ['validTo'], `it would end on ${validTo}, before it starts on ${validFrom}`],
    [
      !inOrder || starts[0] === starts.at(-1),
      ['phases'],
      `the phases are out of order; they run ${PHASES.join(', ')}`,
    ],
    [
      settlementChanges.some(({ from }, at) => from <= (settlementChanges[at - 1]?.from ?? '')),
      ['settlementChanges'],
      'they must be in order of date',
    ],
    [names.length === 0, ['classes'], 'it names no class of instrument'],
    [
      new Set(names.map((name) => name.toUpperCase())).size < names.length,
      ['classes'],
      'two names differ only in case',
    ],
    ...rangeChecks(rulebook),
    ...Object.entries(classes).flatMap(([name, rules]) => within(['classes', name], classChecks(rules))),
    ...schemes.flatMap((scheme, index) => within(['schemes', index], schemeChecks(scheme, rulebook))),
  ];
  return checks.flatMap(([failed, path, message]) => (failed ? [{ path, message }] : []));
}

/** Why these markets cannot be in force together, or null. */
export function sharedClassFault(rulebooks: readonly Rulebook[]): string | null {
  for (const [name, users] of groupBy(classesIn(rulebooks), (it) => it.name.toUpperCase())) {
    const markets = [...new Set(users.map(({ rulebook }) => rulebook.market))];
    if (markets.length > 1)
      return `the markets ${markets.join(' and ')} both have a class ${name}. A class tells its market, so rename one`;
  }
  return null;
}
