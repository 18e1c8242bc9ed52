// Where alerts and the day's summary are sent. The settings are recorded, so they hold no secret.
import { z } from 'zod';
import type { EpochUs } from '../../market/time';
import { method, topic } from '../../protocol/channel';
import { setting } from '../../protocol/setting';
import type { SecretSource } from '../../trading/links/api';

export const CHANNELS = ['mail', 'webhook'] as const;
export type Channel = (typeof CHANNELS)[number];
export const channelSchema = z.enum(CHANNELS);

/** The second underscore keeps these apart from every connection profile's. */
export const SECRET_NAMES: Record<Channel, string> = {
  mail: 'BESTFIVE_SECRET__MAIL',
  webhook: 'BESTFIVE_SECRET__WEBHOOK',
};

/** Stands for the secret part of a webhook's address. */
export const SECRET_MARK = '{secret}';

/** Looser than zod's, since a host inside a firm may have no dot. */
const ADDRESS = /^[\w.!#$%&'*+/=?^`{|}~-]+@[a-z\d][a-z\d.-]*$/i;

export function addressesIn(typed: string): string[] {
  return typed.split(/[\s,;]+/).filter(Boolean);
}

const text = (most: number): z.ZodDefault<z.ZodString> => z.string().trim().max(most).default('');

const mailSchema = z
  .object({
    enabled: z.boolean().default(false),
    host: text(253),
    port: z.int().min(1).max(65535).default(587),
    encryption: z.enum(['starttls', 'tls', 'none']).default('starttls'),
    /** Empty for a relay that asks for no password. */
    user: text(200),
    from: text(254),
    to: text(2000),
  })
  .superRefine(({ enabled, host, from, to }, context) => {
    if (!enabled) return;
    const refuse = (field: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [field], message });
    const recipients = addressesIn(to);
    if (!/^[\w.:-]+$/.test(host)) refuse('host', 'expected a host name or address');
    if (!ADDRESS.test(from)) refuse('from', 'expected one address, such as desk@example.com');
    if (recipients.length === 0 || !recipients.every((it) => ADDRESS.test(it)))
      refuse('to', 'expected addresses such as desk@example.com, with commas between them');
  });

function webhookFault(address: string): string | null {
  const [, authority, rest = ''] = /^https?:\/\/([^/?#\s]+)([/?]\S*)?$/i.exec(address) ?? [];
  if (!authority || !z.url().safeParse(address).success || authority.includes(SECRET_MARK))
    return 'expected an address that starts with https://';
  const hasToken = rest.includes('?') || /^hooks\.slack\.com$/i.test(authority);
  if (authority.includes('@')) return 'this is recorded, so it may hold no password';
  if (hasToken && !rest.includes(SECRET_MARK))
    return `this is recorded, so write ${SECRET_MARK} in place of its secret part`;
  return null;
}

const webhookSchema = z
  .object({ enabled: z.boolean().default(false), address: text(1000) })
  .superRefine(({ enabled, address }, context) => {
    const message = enabled || address ? webhookFault(address) : null;
    if (message) context.addIssue({ code: 'custom', path: ['address'], message });
  });

const notificationsSchema = z.object({
  mail: mailSchema.prefault({}),
  webhook: webhookSchema.prefault({}),
  /** A PEM file, trusted in place of the public authorities. */
  authorityFile: text(1000),
  alerts: z.boolean().default(true),
  /** The terminal sends it when the day is sealed. `end-of-day` sends it whatever this says. */
  summary: z.boolean().default(true),
  /** The least time between two messages of alerts. */
  minutesBetweenMessages: z.int().min(1).max(120).default(2),
});
export type Notifications = z.infer<typeof notificationsSchema>;

export const notificationsSetting = setting('notifications', notificationsSchema);

export function enabledChannels(settings: Notifications): Channel[] {
  return CHANNELS.filter((channel) => settings[channel].enabled);
}

export interface ChannelView {
  secret: SecretSource;
  /** Alerts that have not gone yet. */
  waiting: number;
  sentUs: EpochUs | null;
  /** Why the last try failed. */
  fault: string | null;
}

export const notificationsTopic = topic<{ hasKeychain: boolean } & Record<Channel, ChannelView>>(
  'notifications',
);

/** `secrets` go to the keychain; an empty one is deleted. */
export const saveNotifications = method(
  'saveNotifications',
  notificationsSchema.extend({ secrets: z.partialRecord(channelSchema, z.string().max(1000)) }),
);

/** Answers with a sentence that says where the message went. */
export const testNotification = method(
  'testNotification',
  z.object({ channel: channelSchema }),
).returns<string>();
