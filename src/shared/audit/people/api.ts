import { z } from 'zod';
import type { EpochUs } from '../../market/time';
import { method, NO_PARAMS, topic } from '../../protocol/channel';
import { setting } from '../../protocol/setting';
import type { SecretSource } from '../../trading/links/api';
import type { FirmRole, Person } from '../firm-log/people';
import type { Provenance } from '../firm-log/provenance';
import type { Change } from '../records/changes';
import type { FactKind } from '../firm-log/fact';

export const DATABASE_SECRET = 'BESTFIVE_SECRET__DATABASE';

const address = z.string().trim().max(1000);
/** Practice and live records never share a database. An address here holds no password. */
export const databaseSetting = setting(
  'database',
  z.object({ live: address.default(''), practice: address.default('') }),
);

export type DatabaseState = 'none' | 'connecting' | 'up' | 'down';

export interface DatabaseView {
  address: string;
  state: DatabaseState;
  /** Why it is down, or why facts are not being exchanged. */
  fault: string | null;
  /** Who last signed in. From then on the folder is the firm's, with or without a connection. */
  person: Person | null;
  password: SecretSource;
  hasKeychain: boolean;
  /** How many proposals wait that this person may decide on. */
  toDecide: number;
}
export const databaseTopic = topic<DatabaseView>('database');

/** Without a keychain, a password that is typed lasts until the terminal closes. */
export const connectDatabase = method(
  'connectDatabase',
  z.object({ address, password: z.string().max(200).optional() }),
);
export const disconnectDatabase = method('disconnectDatabase', NO_PARAMS);

export interface ProposalView extends Omit<Provenance, 'account' | 'state'> {
  id: string;
  /** Null for one that cannot be read. */
  kind: FactKind | null;
  what: string;
  /** `unsent`: made here, and the database has yet to hear of it. */
  state: Provenance['state'] | 'unsent';
  proposedUs: EpochUs;
  /** What the second person or the database said. */
  note: string;
  /** The roles that may decide on one that waits. */
  approvers: FirmRole[];
  /** Why this person cannot approve it now, or null. */
  cannotApprove: string | null;
  cannotReject: string | null;
}
/** Those that wait, oldest first, then the latest that were decided. */
export const proposalsTopic = topic<ProposalView[]>('proposals');
/** By the id of one that waits: the values in force now, and what they would become. */
export const proposedChangesTopic = topic<Change[]>('proposedChanges');

export const decideProposal = method(
  'decideProposal',
  z.object({ id: z.string().max(200), approve: z.boolean(), note: z.string().trim().max(500).default('') }),
);
