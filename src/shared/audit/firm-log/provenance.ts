// Who stands behind a fact. With a database, some facts are only proposals until it has decided on them.
import type { EpochUs } from '../../market/time';
import type { Draft, Fact, FactKind } from './fact';
import type { IsoDate } from '../../market/dates';

/** The author of the built-in practice market's lists and terms. */
export const PRACTICE_VENUE = 'Practice venue';

export interface Provenance {
  /** The login, or without a database the name that was recorded. */
  by: string;
  /** The system account, which earlier versions did not record. */
  account: string | null;
  reason: string | null;
  /** The second person, who approved or rejected it. */
  approver: string | null;
  /** `alone`: it holds with no second person. `refused`: the database did not take it. */
  state: 'alone' | 'waiting' | 'approved' | 'rejected' | 'refused';
  /** When it was decided, or else recorded. */
  atUs: EpochUs;
}

/** To revoke a certificate only tightens, and fees bear on no control. */
const WITHDRAWN_ALONE: readonly (FactKind | undefined)[] = ['certificate', 'fees'];

/** `target` finds what a withdrawal names. */
export function awaitsDecision(fact: Fact, target: (id: string) => Fact | undefined): boolean {
  switch (fact.kind) {
    case 'limits':
      return !fact.body.tightens;
    case 'ruleChange':
      // They describe a market that only this workstation has, which would otherwise lose its bonds.
      return fact.author !== PRACTICE_VENUE;
    case 'withdrawal':
      return !WITHDRAWN_ALONE.includes(target(fact.body.fact)?.kind);
    default:
      return fact.kind === 'country' || fact.kind === 'certificate' || fact.kind === 'override';
  }
}

/** A sign-off, or work on a case. Anybody may write a note. */
export function isOfficersAct(fact: Pick<Fact<'review'>, 'kind' | 'body'> | Fact): boolean {
  return (
    fact.kind === 'review' && fact.body.act.kind !== 'note' && fact.body.act.kind !== 'marketDataReleased'
  );
}

/** Its id is the same on every workstation, and the database keeps that id for it. */
export function tradedOn(from: IsoDate, login: string): Draft<'traded'> & { id: string } {
  return { kind: 'traded', from, body: {}, id: `traded-${from}-${login}` };
}

export function reasonOf(fact: Fact): string | null {
  switch (fact.kind) {
    case 'certificate':
      return fact.body.evidence;
    case 'limits':
    case 'country':
    case 'ruleChange':
    case 'withdrawal':
    case 'override':
      return fact.body.reason ?? null;
    default:
      return null;
  }
}

export function actorWords({ by, account }: Pick<Provenance, 'by' | 'account'>): string {
  return account && account !== by ? `${by} (account ${account})` : by;
}
