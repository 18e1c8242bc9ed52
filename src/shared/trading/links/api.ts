// Connection profiles, and the health of the one in use.
import { z } from 'zod';
import { profileSchema, SESSION_ROLES } from '../../protocol/profile';
import type { Difference } from './slice';
import type { EpochUs } from '../../market/time';
import { method, topic } from '../../protocol/channel';

/** Where a password comes from. Its value never leaves the main process. */
export type SecretSource = 'environment' | 'keychain' | 'none';

export interface LinksView {
  /** The profile in use, `FILES_ONLY`, or null for the built-in practice venue. */
  activeId: string | null;
  /** The profile in use has been changed since it was opened. */
  changed: boolean;
  watchOnly: boolean;
  hasKeychain: boolean;
  /** By name, for the saved profiles. */
  secrets: Record<string, SecretSource>;
}
export const linksTopic = topic<LinksView>('links');

export interface LinkHealthView {
  differences: (Difference & { description: string })[];
  /** The last recorded; null where the clock has kept time. */
  drift: { atUs: EpochUs; words: string } | null;
}
export const linkHealthTopic = topic<LinkHealthView>('linkHealth');

export interface TestResult {
  session: string;
  ok: boolean;
  words: string;
}

const id = z.string().max(40);
const sequenceNumber = z.int().min(1).max(2_000_000_000);

/** `secrets` go to the keychain, by name; an empty one is deleted. */
export const saveProfile = method(
  'saveProfile',
  z.object({ profile: profileSchema, secrets: z.record(z.string().max(100), z.string().max(200)) }),
);
export const deleteProfile = method('deleteProfile', z.object({ id }));
export const testProfile = method('testProfile', z.object({ id })).returns<TestResult[]>();
/** Null chooses the built-in practice venue. */
export const connectProfile = method('connectProfile', z.object({ id: id.nullable() }));
export const setSequenceNumbers = method(
  'setSequenceNumbers',
  z.object({ id, role: z.enum(SESSION_ROLES), nextOut: sequenceNumber, nextIn: sequenceNumber }),
);

export interface TrafficMessage {
  id: number;
  /** By this workstation's clock. */
  atUs: EpochUs;
  direction: 'in' | 'out';
  fields: [tag: number, value: string][];
  /** Only the start of a long message is kept. */
  cut: boolean;
  /** Why it is garbled. */
  fault: string | null;
}

/** Of a FIX session of the profile in use, the newest first, and without secrets. */
export const recentTraffic = method(
  'recentTraffic',
  z.object({ role: z.enum(SESSION_ROLES), heartbeats: z.boolean() }),
).returns<TrafficMessage[]>();
