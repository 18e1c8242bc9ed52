// What it takes to reach the mail server or the webhook. Every refusal here comes before anything is dialled.
import type { SecureContextOptions } from 'node:tls';
import {
  addressesIn,
  SECRET_MARK,
  SECRET_NAMES,
  type Channel,
  type Notifications,
} from '../../../shared/audit/notifications/api';
import { InputError } from '../../../shared/base/errors';
import { isLoopback, tlsOf } from '../../base/tls';

interface Access {
  secret: string | null;
  ca: SecureContextOptions['ca'];
}

export type MailServer = Access & Omit<Notifications['mail'], 'to'> & { channel: 'mail'; to: string[] };
export type Webhook = Access & { channel: 'webhook'; url: string; bearer: string | null };
export type Destination = MailServer | Webhook;

function requireSecret(channel: Channel, secret: string | null, what: string): string {
  if (secret !== null) return secret;
  throw new InputError(`There is no ${what}. Set ${SECRET_NAMES[channel]} in the environment`);
}

function mailServer({ mail }: Notifications, access: Access): MailServer {
  if (mail.user) requireSecret('mail', access.secret, `password for ${mail.user}`);
  if (mail.user && mail.encryption === 'none' && !isLoopback(mail.host))
    throw new InputError(`The password would cross the network to ${mail.host} in plain text. Use TLS`);
  return { ...mail, ...access, channel: 'mail', to: addressesIn(mail.to) };
}

function webhook({ webhook: { address } }: Notifications, access: Access): Webhook {
  const inAddress = address.includes(SECRET_MARK);
  const url = address.replaceAll(SECRET_MARK, () =>
    requireSecret('webhook', access.secret, `secret to put in place of ${SECRET_MARK}`),
  );
  const { protocol, hostname } = new URL(url);
  if (protocol === 'http:' && !isLoopback(hostname))
    throw new InputError(`Messages would cross the network to ${hostname} in plain text. Use https://`);
  return { ...access, channel: 'webhook', url, bearer: inAddress ? null : access.secret };
}

export function destinationOf(settings: Notifications, channel: Channel, secret: string | null): Destination {
  if (!settings[channel].enabled) throw new InputError(`Sending by ${channel} is switched off`);
  const { ca } = tlsOf({ authorityFile: settings.authorityFile, certificateFile: '', keyFile: '' });
  return { mail: mailServer, webhook }[channel](settings, { secret, ca });
}
