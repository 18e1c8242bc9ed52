import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import { createTransport } from 'nodemailer';
import type { MailServer } from './destination';
import { oneLine, subjectOf, type Message } from './message';

/** Resolves to the recipients that the server refused, where it took others. */
export async function sendMail(server: MailServer, message: Message, signal: AbortSignal): Promise<string[]> {
  const { host, port, encryption, user, secret, ca, from, to } = server;
  const { id, lines, attachment } = message;
  const transport = createTransport({
    host,
    port,
    secure: encryption === 'tls',
    requireTLS: encryption === 'starttls',
    ignoreTLS: encryption === 'none',
    tls: { ca, rejectUnauthorized: true },
    auth: user ? { user, pass: secret ?? '' } : undefined,
    // A server that hangs would otherwise keep the socket, and with it the process, for five more seconds.
    socketCloseTimeout: 0,
  });
  const { rejected } = await transport.sendMail({
    from,
    to,
    subject: subjectOf(message),
    text: `${lines.map(oneLine).join('\n')}\n`,
    attachments: attachment ? [{ filename: basename(attachment), content: await readFile(attachment) }] : [],
    messageId: `<${id}@${from.split('@')[1]}>`,
    headers: { 'Auto-Submitted': 'auto-generated' },
    signal,
  });
  return rejected;
}
