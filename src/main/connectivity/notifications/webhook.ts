import { request as plainRequest } from 'node:http';
import { request as secureRequest } from 'node:https';
import { SECRET_NAMES } from '../../../shared/audit/notifications/api';
import type { Webhook } from './destination';
import { oneLine, subjectOf, type Message } from './message';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** Chat systems show `text`, where `<…>` would be a link or would call the whole channel. */
function bodyOf(message: Message): string {
  const { id, kind, mode, data } = message;
  const [title, lines] = [subjectOf(message), message.lines.map(oneLine)];
  const text = [title, ...lines].join('\n').replace(/[&<>]/g, (sign) => ENTITIES[sign] ?? sign);
  return JSON.stringify({ id, kind, mode, title, lines, ...data, text, mrkdwn: false });
}

function refusal(status: number, { secret }: Webhook): Error {
  const answer = `The webhook answered with status ${status}`;
  if (status < 400) return new Error(`${answer}, and a redirection is not followed. Give the final address`);
  const wantsSecret = secret === null && (status === 401 || status === 403);
  return new Error(wantsSecret ? `${answer}. If it needs a secret, set ${SECRET_NAMES.webhook}` : answer);
}

/** Not `fetch`, which takes no certificate authority. */
export function postWebhook(webhook: Webhook, message: Message, signal: AbortSignal): Promise<void> {
  const { bearer, ca } = webhook;
  const [url, body] = [new URL(webhook.url), Buffer.from(bodyOf(message))];
  const headers = {
    'Content-Type': 'application/json',
    'Content-Length': body.length,
    'Idempotency-Key': message.id,
    ...(bearer && { Authorization: `Bearer ${bearer}` }),
  };
  const options = { method: 'POST', headers, ca, rejectUnauthorized: true, agent: false, signal };
  return new Promise((resolve, reject) => {
    (url.protocol === 'https:' ? secureRequest : plainRequest)(url, options, (response) => {
      const status = response.statusCode ?? 0;
      // The status says it all, and a body may never end.
      response.destroy();
      if (status >= 200 && status < 300) resolve();
      else reject(refusal(status, webhook));
    })
      .on('error', reject)
      .end(body);
  });
}
