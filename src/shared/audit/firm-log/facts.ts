// The facts of one firm log or of several. They merge as a set, so the order of the logs cannot matter.
import { getOrCreate, groupBy } from '../../base/collections';
import { stepsByCase } from '../../compliance/exemptions/exemptions';
import { libraryOn, type DatedChange } from '../../compliance/rule-changes/library';
import type { IsoDate } from '../../market/dates';
import type { EpochUs } from '../../market/time';
import { BUILT_IN_RULES, rulesOn, type DayRules, type RuleLibrary } from '../../rulebook/day-rules';
import type { Certificate } from '../../trading/quoting/settings';
import { limitsAfter, tighterOf, type LimitChanges } from '../../trading/risk/limit-changes';
import type { Limits } from '../../trading/risk/limits';
import { FACT_BODIES, type Body, type Fact, type FactKind } from './fact';
import { awaitsDecision, reasonOf, type Provenance } from './provenance';

interface ImportOnRecord {
  fact: Fact<'import'>;
  withdrawal: Fact<'withdrawal'> | undefined;
}

/** What of a fact took effect. */
interface LimitsApplied {
  fact: Fact<'limits'>;
  changes: LimitChanges;
}

function inOrder(a: Fact, b: Fact): number {
  return a.order - b.order || (a.id < b.id ? -1 : a.id > b.id ? 1 : 0);
}

function ofKinds<Kind extends FactKind>(facts: readonly Fact[], kinds: readonly Kind[]): Fact<Kind>[] {
  return facts.filter((fact) => kinds.includes(fact.kind as Kind)) as Fact<Kind>[];
}

function isRulesImport({ body }: Fact<'import'>): boolean {
  return body.type === 'instruments' || body.type === 'rulebook';
}

function ownLimitSteps(all: readonly Fact<'limits'>[]): LimitsApplied[] {
  // The settings of format 1 held the latest of all that its day files say.
  const settled = all.some(({ author }) => author === 'settings');
  const facts = all.filter(({ liftedFrom }) => !(settled && liftedFrom));
  return facts.map((fact) => ({ fact, changes: fact.body.changes }));
}

export class Facts {
  /** Oldest first, withdrawn or not. */
  readonly all: readonly Fact[];
  /** The database that these facts answer to, and who last signed in to it. Null without one. */
  readonly connection: Body<'connected'> | null;
  private readonly decisions = new Map<string, Fact<'decision'>>();
  /** By its import: a list or a rulebook shares the fate of the change that it brought. */
  private readonly importedRules = new Map<string, Fact>();
  private readonly byId = new Map<string, Fact>();
  private readonly withdrawals = new Map<string, Fact<'withdrawal'>>();
  private readonly waitingWithdrawals = new Set<string>();
  private readonly inForce: Fact[];
  private readonly byDate: Map<IsoDate, Fact[]>;
  private readonly byKinds = new Map<string, readonly Fact[]>();
  private foldedLimits: Limits | undefined;

  private constructor(facts: Fact[]) {
    // Two workstations may record one id, as for a venue's notice. The first to do so stands.
    for (const fact of facts.sort(inOrder)) if (!this.byId.has(fact.id)) this.byId.set(fact.id, fact);
    this.all = [...this.byId.values()];
    this.connection = ofKinds(this.all, ['connected']).at(-1)?.body ?? null;
    for (const it of ofKinds(this.all, ['decision'])) this.decisions.set(it.body.fact, it);
    for (const it of ofKinds(this.all, ['ruleChange'])) if (it.partOf) this.importedRules.set(it.partOf, it);
    for (const it of ofKinds(this.all, ['withdrawal']))
      if (this.holds(it)) getOrCreate(this.withdrawals, it.body.fact, () => it);
      else if (this.isWaiting(it)) this.waitingWithdrawals.add(it.body.fact);
    const stands = (id: string): boolean => {
      const fact = this.byId.get(id);
      return fact !== undefined && !this.withdrawals.has(id) && this.holds(fact);
    };
    this.inForce = this.all.filter(({ id, partOf }) => stands(id) && (partOf === null || stands(partOf)));
    this.byDate = groupBy(this.inForce, (fact) => fact.from);
  }

  static merge(...lists: readonly (readonly Fact[])[]): Facts {
    return new Facts(lists.flat());
  }

  get(id: string): Fact | undefined {
    return this.byId.get(id);
  }

  decisionOn(id: string): Fact<'decision'> | undefined {
    return this.decisions.get(id);
  }

  provenanceOf(fact: Fact): Provenance {
    const decision = this.decisions.get(this.subjectOf(fact).id);
    const state = this.stateOf(fact);
    const { account } = ('account' in FACT_BODIES[fact.kind].shape ? fact.body : {}) as { account?: string };
    return {
      by: decision?.body.login ?? fact.author,
      account: account ?? null,
      reason: reasonOf(fact),
      approver: decision && (state === 'approved' || state === 'rejected') ? decision.author : null,
      state,
      atUs: decision && state !== 'alone' ? decision.recordedUs : fact.recordedUs,
    };
  }

  isWaiting(fact: Fact): boolean {
    return this.stateOf(fact) === 'waiting';
  }

  withdrawalWaits(id: string): boolean {
    return this.waitingWithdrawals.has(id);
  }

  /** True also for one that was withdrawn later, or that held only until the folder was connected. */
  tookEffect(fact: Fact): boolean {
    return this.holds(fact) || (this.isWaiting(fact) && this.isFormer(fact));
  }

  /** Those in force, oldest first. */
  of<Kind extends FactKind>(...kinds: Kind[]): readonly Fact<Kind>[] {
    const found = getOrCreate(this.byKinds, kinds.join(), () => ofKinds(this.inForce, kinds) as Fact[]);
    return found as readonly Fact<Kind>[];
  }

  /** Those in force that name `date`, oldest first. */
  on<Kind extends FactKind>(date: IsoDate, ...kinds: Kind[]): Fact<Kind>[] {
    return ofKinds(this.byDate.get(date) ?? [], kinds);
  }

  /** Those that name `date` and were withdrawn, alone or with their import. */
  withdrawnOn<Kind extends FactKind>(date: IsoDate, ...kinds: Kind[]): Fact<Kind>[] {
    if (this.withdrawals.size === 0) return [];
    const gone = ({ id, partOf }: Fact): boolean =>
      this.withdrawals.has(id) || this.withdrawals.has(partOf ?? id);
    return ofKinds(
      this.all.filter((fact) => fact.from === date && gone(fact)),
      kinds,
    );
  }

  withdrawalOf(id: string): Fact<'withdrawal'> | undefined {
    return this.withdrawals.get(id);
  }

  /** As they stood at an instant of the market's time. */
  knownAt(venueUs: EpochUs): Facts {
    return new Facts(this.all.filter((fact) => fact.venueUs <= venueUs));
  }

  /** The latest step of each exemption of that day. */
  exemptionsOn(date: IsoDate): Fact<'exemption'>[] {
    return stepsByCase(this.on(date, 'exemption')).map((steps) => steps.at(-1) ?? steps[0]);
  }

  get limits(): Limits {
    return (this.foldedLimits ??= limitsAfter(this.limitSteps.map(({ changes }) => changes)));
  }

  /** With a database they follow its order, and a tightening that it has yet to hear of comes last. */
  get limitSteps(): LimitsApplied[] {
    const all = this.of('limits');
    const decided = all.flatMap((fact) => {
      const decision = this.decisions.get(fact.id);
      return decision ? { decision, fact, changes: fact.body.changes } : [];
    });
    if (!this.connection && decided.length === 0) return ownLimitSteps(all);
    const steps: LimitsApplied[] = decided.sort((a, b) => inOrder(a.decision, b.decision));
    for (const fact of all.filter(({ id, body }) => body.tightens && !this.decisions.has(id))) {
      const before = limitsAfter(steps.map(({ changes }) => changes));
      steps.push({ fact, changes: tighterOf(fact.body.changes, before) });
    }
    return steps;
  }

  /** What was chosen before there was a database, and held until then. */
  get formerLimitSteps(): LimitsApplied[] {
    if (!this.connection && !this.of('limits').some(({ id }) => this.decisions.has(id))) return [];
    const undecided = ofKinds(this.all, ['limits']).filter(({ id }) => !this.decisions.has(id));
    return ownLimitSteps(undecided.filter((it) => this.isFormer(it) && !it.body.tightens));
  }

  /** The latest for each algorithm and version. */
  get certificates(): Certificate[] {
    const all = this.of('certificate').map((fact) => {
      const { account, ...body } = fact.body;
      const approver = this.provenanceOf(fact).approver ?? body.approver;
      return [`${body.algorithm} ${body.version}`, { ...body, approver }] as const;
    });
    return [...new Map(all).values()];
  }

  /** Null where the firm chose none, and undefined where nothing was recorded. */
  get country(): string | null | undefined {
    return this.of('country').at(-1)?.body.country;
  }

  /** Oldest first, withdrawn or not. */
  imports(): ImportOnRecord[] {
    return ofKinds(this.all, ['import']).map((fact) => ({ fact, withdrawal: this.withdrawalOf(fact.id) }));
  }

  /** The name of the file that a fact was imported from. */
  fileOf({ partOf }: Pick<Fact, 'partOf'>): string {
    const whole = partOf === null ? undefined : this.get(partOf);
    return whole?.kind === 'import' ? whole.body.file : '';
  }

  /** The days with imported quotes or venue's figures. */
  get importedDates(): IsoDate[] {
    return [...new Set(this.of('quotes', 'venueReport').map(({ from }) => from))].sort();
  }

  get ruleChanges(): DatedChange[] {
    return this.of('ruleChange').map(({ from, body }) => ({ from, change: body.change }));
  }

  /** With the readings and pass marks that held on `date`, or the latest without one. */
  library(date?: IsoDate, builtIn = BUILT_IN_RULES): RuleLibrary {
    return { ...libraryOn(this.ruleChanges, date, builtIn), country: this.country ?? undefined };
  }

  rulesOn(date: IsoDate): DayRules {
    return rulesOn(this.library(date), date);
  }

  /** Recorded before there was a connection to a database. */
  isFormer({ order }: Fact): boolean {
    return order < (this.of('connected')[0]?.order ?? Infinity);
  }

  private subjectOf(fact: Fact): Fact {
    return (fact.kind === 'import' && this.importedRules.get(fact.id)) || fact;
  }

  private stateOf(fact: Fact): Provenance['state'] {
    const subject = this.subjectOf(fact);
    const outcome = this.decisions.get(subject.id)?.body.outcome;
    if (outcome && subject.kind !== 'import') return outcome === 'accepted' ? 'alone' : outcome;
    if (outcome === 'refused') return outcome;
    if (!this.connection) return 'alone';
    // Another workstation's list, whose change the database gives out only once it is approved.
    if (subject.kind === 'import') return isRulesImport(subject) ? 'waiting' : 'alone';
    return awaitsDecision(subject, (id) => this.byId.get(id)) ? 'waiting' : 'alone';
  }

  private holds(fact: Fact): boolean {
    const state = this.stateOf(fact);
    return state === 'alone' || state === 'approved';
  }
}
