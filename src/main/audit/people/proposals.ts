// The proposals that wait in the firm's database, beside those that this folder has yet to send.
import type { Fact } from '../../../shared/audit/firm-log/fact';
import { hasRole, type FirmRole } from '../../../shared/audit/firm-log/people';
import { reasonOf } from '../../../shared/audit/firm-log/provenance';
import type { ProposalView } from '../../../shared/audit/people/api';
import { proposalWords, proposedChanges } from '../../../shared/audit/people/proposal-words';
import type { Change } from '../../../shared/audit/records/changes';
import type { FirmDatabase } from '../../core/firm-database';
import { FACT_HEADER, readableFact, type FactRow } from '../../storage/database/facts';

const DECIDED_SHOWN = 50;
/** A rulebook or a list is tens of kilobytes, and the thread that reads them also trades. */
const READ_AT_ONCE = 20;
const UNREACHABLE = "The firm's database is not connected";

interface Held extends Pick<FactRow, 'id' | 'login' | 'author' | 'recordedUs'> {
  approvers: FirmRole[];
  /** Null for one that no terminal wrote, and none can read. */
  fact: Fact | null;
}

export class Proposals {
  /** Those that wait, and the latest that were rejected, which never reach the log. Kept while the database is down. */
  private held: readonly Held[] = [];

  constructor(private readonly database: FirmDatabase) {}

  private get waiting(): Held[] {
    return this.held.filter(({ id }) => !this.database.log.facts.decisionOn(id));
  }

  get toDecide(): number {
    return this.waiting.filter((it) => !this.cannotApprove(it)).length;
  }

  views(): ProposalView[] {
    const { facts } = this.database.log;
    const sent = new Set(this.waiting.map(({ id }) => id));
    const unsent = facts.all.filter(
      (it) =>
        it.kind !== 'import' &&
        !sent.has(it.id) &&
        !facts.isFormer(it) &&
        facts.isWaiting(it) &&
        !facts.withdrawalOf(it.id),
    );
    const decided = facts
      .of('decision')
      .flatMap(({ body }) => (body.outcome !== 'accepted' && this.factOf(body.fact)) || []);
    return [
      ...this.waiting.map((it) => this.waitingView(it)),
      ...unsent.map((fact) => ({ ...this.closedView(fact), state: 'unsent' as const })),
      ...decided
        .slice(-DECIDED_SHOWN)
        .reverse()
        .map((fact) => this.closedView(fact)),
    ];
  }

  changesOf(id: string): Change[] {
    const { facts } = this.database.log;
    const fact = this.factOf(id);
    return fact && !facts.decisionOn(id) ? proposedChanges(fact, facts) : [];
  }

  /** True where something has changed. */
  async refresh(): Promise<boolean> {
    const { database } = this;
    const rows = await database.query<{ id: string }>(
      `SELECT id FROM bestfive.waiting_proposals UNION ALL
       (SELECT fact FROM bestfive.decisions WHERE outcome = 'rejected' ORDER BY position DESC LIMIT $1)`,
      [DECIDED_SHOWN],
    );
    const ids = new Set(rows.map(({ id }) => id));
    const kept = this.held.filter(({ id }) => ids.delete(id));
    if (ids.size === 0 && kept.length === this.held.length) return false;
    const added = await database.query<FactRow & Pick<Held, 'approvers'>>(
      `SELECT ${FACT_HEADER}, body, approvers FROM bestfive.proposals WHERE id = ANY ($1)
       ORDER BY received_at LIMIT $2`,
      [[...ids], READ_AT_ONCE],
    );
    const read = added.map(({ approvers, ...row }) => {
      const { id, login, author, recordedUs } = row;
      return { id, login, author, recordedUs, approvers, fact: readableFact(row) };
    });
    this.held = [...kept, ...read];
    return true;
  }

  private factOf(id: string): Fact | undefined {
    return this.held.find((it) => it.id === id)?.fact ?? this.database.log.facts.get(id);
  }

  private isOwn({ login, author, fact }: Held): boolean {
    const { person, log } = this.database;
    return [login, author, fact && log.facts.provenanceOf(fact).account].includes(person?.login ?? '');
  }

  private cannotReject(waiting: Held): string | null {
    const { state, person } = this.database;
    if (state !== 'up' || !person) return UNREACHABLE;
    if (this.isOwn(waiting) || hasRole(person, waiting.approvers)) return null;
    return `Only the role ${waiting.approvers.join(' or ')} decides on this`;
  }

  private cannotApprove(waiting: Held): string | null {
    if (this.isOwn(waiting))
      return `It needs a second person, with the role ${waiting.approvers.join(' or ')}`;
    return this.cannotReject(waiting) ?? (waiting.fact ? null : 'What cannot be read can only be rejected');
  }

  private waitingView(waiting: Held): ProposalView {
    const { id, login, recordedUs, approvers, fact } = waiting;
    return {
      id,
      kind: fact?.kind ?? null,
      what: fact ? proposalWords(fact, this.database.log.facts) : 'A proposal that cannot be read',
      state: 'waiting',
      by: login,
      reason: fact && reasonOf(fact),
      proposedUs: recordedUs,
      atUs: recordedUs,
      approver: null,
      note: '',
      approvers,
      cannotApprove: this.cannotApprove(waiting),
      cannotReject: this.cannotReject(waiting),
    };
  }

  private closedView(fact: Fact): ProposalView {
    const { facts } = this.database.log;
    const { account, ...provenance } = facts.provenanceOf(fact);
    const cannot = "It is not waiting in the firm's database";
    return {
      ...provenance,
      id: fact.id,
      kind: fact.kind,
      what: proposalWords(fact, facts),
      proposedUs: fact.recordedUs,
      note: facts.decisionOn(fact.id)?.body.note ?? '',
      approvers: [],
      cannotApprove: cannot,
      cannotReject: cannot,
    };
  }
}
