// The day on the desk follows the firm's rules for as long as it is open, whoever changes them.
import { isDeepStrictEqual } from 'node:util';
import type { Fact } from '../../../shared/audit/firm-log/fact';
import type { Facts } from '../../../shared/audit/firm-log/facts';
import { changeWords } from '../../../shared/compliance/rule-changes/preview';
import type { Desk } from '../../../shared/desk/desk';
import { firmSetting } from '../../../shared/desk/firm-setting';
import type { IsoDate } from '../../../shared/market/dates';
import { terminalDate } from '../../../shared/market/time';
import { nextTradingDay } from '../../../shared/rulebook/trading-days';
import type { DayRules } from '../../../shared/rulebook/day-rules';
import type { Core } from '../../core/core';
import { checkedInput } from '../../../shared/protocol/typed-input';
import { askWhy, waitingWords } from '../../core/questions';

/** A day that is sealed, or that was left behind with the link down, keeps the rules that it was scored under. */
export function openDesk({ desk, recorder, mode, clock }: Core): Desk | null {
  if (!desk || recorder.sealed) return null;
  const leftBehind = mode === 'live' && !desk.synchronised && desk.date < terminalDate(clock.wallUs());
  return leftBehind ? null : desk;
}

export function firstOpenDate(core: Core): IsoDate | null {
  const { desk, mode, clock } = core;
  if (!desk) return mode === 'live' ? terminalDate(clock.wallUs()) : null;
  return openDesk(core) ? desk.date : nextTradingDay(desk.date, core.facts.library());
}

/** Null for a fact that changes no rule. */
function reasonOf(fact: Fact | undefined, facts: Facts): string | null {
  switch (fact?.kind) {
    case 'ruleChange':
      return `${changeWords(fact.body.change)}: ${fact.body.reason}`;
    case 'country':
      return `The firm's registered country is now ${fact.body.country ?? 'not set'}`;
    case 'import':
      return ['instruments', 'rulebook'].includes(fact.body.type) ? `Imported from ${fact.body.file}` : null;
    case 'withdrawal':
      return reasonOf(facts.get(fact.body.fact), facts) && `A change was withdrawn: ${fact.body.reason}`;
    case 'decision': {
      const words = reasonOf(facts.get(fact.body.fact), facts);
      return words && fact.body.outcome !== 'accepted'
        ? `${words} (${fact.body.outcome} by ${fact.author})`
        : words;
    }
    case 'connected':
      return "The rules are now those of the firm's database";
    default:
      return null;
  }
}

/** The desk also trades what the venue lists besides, after the firm's own instruments. */
function agrees(held: DayRules, firms: DayRules): boolean {
  const count = firms.instruments.length;
  // Stored rules lack the fields that are undefined.
  const stored = (rules: DayRules): unknown => JSON.parse(JSON.stringify(rules));
  return (
    held.instruments.slice(count).every(({ assigned }) => assigned === false) &&
    isDeepStrictEqual(stored({ ...held, instruments: held.instruments.slice(0, count) }), stored(firms))
  );
}

function rescoreFor(core: Core, news: readonly Fact[]): void {
  const reason = news.flatMap((fact) => reasonOf(fact, core.facts) ?? []).at(-1);
  if (!reason || !core.desk) return;
  core.recorder.recordFinding(() => {
    const desk = openDesk(core);
    if (!desk || core.firmLog.fault || agrees(desk.state.rules, core.rulesFor(desk.date, []))) return null;
    // What leaves the list stays tradable for the day, since quotes may be live in it.
    const trading = [...desk.terms.values()].map(({ listing }) => listing.instrument);
    return { kind: 'rulesChanged', rules: core.rulesFor(desk.date, trading), reason };
  });
}

/** The country is entered with the firm's other settings, but it is a rule, so the firm log has the last word. */
function keepCountry(core: Core): void {
  const { settings, firmLog } = core;
  /** True where the settings differed. */
  const follow = (): boolean => {
    const firm = settings.get(firmSetting);
    const { country = core.facts.connection ? null : firm.country } = core.facts;
    if (country !== firm.country) settings.set(firmSetting, { ...firm, country });
    return country !== firm.country;
  };
  if (follow()) {
    const country = core.facts.country ?? 'not set';
    core.warn(`The firm's country is ${country} again, as the firm log has it. The settings differed`);
  }
  core.onClose(firmLog.changed.on(() => core.facts.connection && follow()));
  core.offer(firmSetting, {
    get: () => settings.get(firmSetting),
    async set(input, context) {
      const firm = checkedInput(firmSetting.schema, input);
      const { country: held, connection } = core.facts;
      if (firm.country === (held ?? null)) return core.save(firmSetting, firm);
      // To name it for the first time is part of setting up.
      const reason =
        held === undefined && !connection
          ? context.reason
          : askWhy(context, core.facts, "The firm's country decides which holidays are exempt.");
      firmLog.append(core.author, {
        kind: 'country',
        from: core.today,
        body: { country: firm.country, reason },
      });
      await core.save(firmSetting, { ...firm, country: core.facts.country ?? null });
      return connection ? waitingWords('The country', 'compliance') : undefined;
    },
  });
}

export function followRules(core: Core): void {
  keepCountry(core);
  core.firmLog.changed.on((news) => rescoreFor(core, news));
  // Something may have been imported while the terminal was down. What was lifted, the day has had.
  rescoreFor(
    core,
    core.facts.all.filter(({ liftedFrom, kind }) => !liftedFrom && kind !== 'country'),
  );
}
