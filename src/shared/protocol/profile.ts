// How the terminal reaches a venue. Profiles are journaled and shown, so they hold no secret.
import { z } from 'zod';
import { idSchema } from './fields';
import { tagMapSchema, type TagMap } from './fix/dialect';
import { setting } from './setting';

export const SESSION_ROLES = ['trading', 'dropCopy', 'marketData'] as const;
export type SessionRole = (typeof SESSION_ROLES)[number];
export const ROLE_NAMES: Record<SessionRole, string> = {
  trading: 'Trading',
  dropCopy: 'Drop copy',
  marketData: 'Market data',
};

/** Password, NewPassword, RawData and SecureData. */
const SECRET_TAGS = /(^|\|)(554|925|96|91)=/;
const OWN_HEADER_TAGS = /(^|\|)0*(8|9|10|34|35|43|49|52|56|122)=/;

const fixText = z.string().regex(/^[\x20-\x7b]{0,64}$/, 'expected at most 64 plain characters');
const path = z.string().trim().max(1000).default('');

export type { TagMap };

export const FIX_VERSIONS = ['FIX.4.4', 'FIX.5.0SP2'] as const;
export type FixVersion = (typeof FIX_VERSIONS)[number];
export const FIX_VERSION_NAMES: Record<FixVersion, string> = {
  'FIX.4.4': 'FIX 4.4',
  'FIX.5.0SP2': 'FIX 5.0 SP2',
};

const tagList = z
  .string()
  .max(500)
  .regex(/^(\d{1,6}=[\x20-\x7b]+(\|\d{1,6}=[\x20-\x7b]+)*)?$/, 'expected TAG=VALUE, with | between several')
  .refine((tags) => !SECRET_TAGS.test(tags), 'a password belongs in the keychain or the environment');

const fixSessionSchema = z.object({
  role: z.enum(SESSION_ROLES),
  /** FIX 5.0 SP2 goes over FIXT.1.1. */
  version: z.enum(FIX_VERSIONS).default('FIX.4.4'),
  host: z.string().regex(/^[\w.:-]{1,253}$/, 'expected a host name or address'),
  port: z.int().min(1).max(65535),
  tls: z.boolean().default(true),
  senderCompId: idSchema,
  targetCompId: idSchema,
  username: fixText.default(''),
  heartbeatSeconds: z.int().min(1).max(300).default(30),
  /** After this much silence a TestRequest asks the venue to confirm the time. */
  probeSeconds: z.int().min(1).max(300).default(1),
  /** When sequence numbers start again at 1. */
  reset: z.enum(['never', 'daily', 'logon']).default('daily'),
  /** Whether the gateway answers QuoteStatusRequest and OrderStatusRequest, and TradeCaptureReportRequest. */
  listsQuotes: z.boolean().default(false),
  listsTrades: z.boolean().default(false),
  /** What else the gateway wants in a Logon, such as its flag for cancelling on a disconnection. */
  logonTags: tagList.default(''),
  /** For the header of every message, such as SenderSubID (50) and TargetSubID (57). */
  headerTags: tagList
    .refine(
      (tags) => !OWN_HEADER_TAGS.test(tags),
      'the session sets tags 8, 9, 10, 34, 35, 43, 49, 52, 56 and 122 itself',
    )
    .default(''),
});
export type FixSessionProfile = z.infer<typeof fixSessionSchema>;

const common = {
  id: z
    .string()
    .regex(/^[a-z0-9]+(-[a-z0-9]+)*$/, 'expected small letters, digits and hyphens')
    .max(40),
  name: z.string().trim().min(1, 'the profile needs a name').max(60),
  /** Recorded with the quotes, for schemes that count only some venues. */
  venue: z.string().trim().max(60).optional(),
  /** The other end is simulated, so its records are kept apart from the real ones. */
  practice: z.boolean(),
  allowPlainText: z.boolean().default(false),
  /** PEM files: the firm's own authority, and the certificate and key that the terminal presents. */
  authorityFile: path,
  certificateFile: path,
  keyFile: path,
};

export const profileSchema = z.discriminatedUnion('protocol', [
  z.object({
    protocol: z.literal('websocket'),
    ...common,
    url: z
      .url({ protocol: /^wss?$/, error: 'expected an address that starts with wss:// or ws://' })
      .max(500)
      .refine((url) => !/[@?#]/.test(url), 'an address is recorded, so it may hold no password or query'),
    participant: idSchema,
  }),
  z.object({
    protocol: z.literal('fix'),
    ...common,
    /** Whom to call when the venue does not answer. */
    contact: z.string().max(200).default(''),
    massQuotes: z.boolean().default(false),
    tags: tagMapSchema.prefault({}),
    sessions: z
      .array(fixSessionSchema)
      .refine((all) => all.some(({ role }) => role !== 'marketData'), 'add a trading or drop-copy session')
      .refine((all) => isUnique(all.map(({ role }) => role)), 'each role may have one session')
      .refine(
        (all) => isUnique(all.map((it) => `${it.senderCompId} ${it.targetCompId}`)),
        'two sessions have the same sender and target',
      ),
  }),
]);
export type Profile = z.infer<typeof profileSchema>;
export type FixProfile = Extract<Profile, { protocol: 'fix' }>;
export type WebSocketProfile = Extract<Profile, { protocol: 'websocket' }>;

export function isWatchOnly(profile: Profile): boolean {
  return profile.protocol === 'fix' && profile.sessions.every(({ role }) => role !== 'trading');
}

function isUnique(values: string[]): boolean {
  return new Set(values).size === values.length;
}

/** The connection of a firm that only imports files: live records and no link. No profile can have this id. */
export const FILES_ONLY = '(files)';

export const linksSetting = setting(
  'links',
  z
    .object({
      profiles: z.array(profileSchema).max(50).default([]),
      /** A profile's id, `FILES_ONLY`, or null for the built-in practice venue. */
      chosen: z.string().nullable().default(null),
    })
    .refine(({ profiles }) => isUnique(profiles.map(({ id }) => id)), 'two profiles have the same id')
    .refine(
      ({ profiles, chosen }) =>
        chosen === null || chosen === FILES_ONLY || profiles.some(({ id }) => id === chosen),
      {
        path: ['chosen'],
        message: 'no profile has this id',
      },
    ),
);

/** The environment variable, and the keychain entry, that holds a password. */
export function secretName(profileId: string, role?: SessionRole): string {
  const words = ['BESTFIVE_SECRET', profileId, ...(role ? [`_${ROLE_NAMES[role]}`] : [])];
  return words.join('_').replace(/[ -]/g, '_').toUpperCase();
}

export function secretNamesOf(profile: Profile): string[] {
  if (profile.protocol === 'websocket') return [secretName(profile.id)];
  return profile.sessions.map(({ role }) => secretName(profile.id, role));
}
