// One try at sending a message, within a time limit.
import type { Channel, Notifications } from '../../../shared/audit/notifications/api';
import { InputError } from '../../../shared/base/errors';
import { every, systemClock, type Clock } from '../../base/clock';
import type { Job, Progress } from '../../base/job';
import { withoutSecrets } from '../links/secrets';
import { socketWords } from '../../base/socket-words';
import { destinationOf, type Destination } from './destination';
import { oneLine, type Message } from './message';

export const ANSWER_LIMIT_MS = 20_000;
const CANCEL_CHECK_MS = 100;

interface Delivery {
  settings: Notifications;
  channel: Channel;
  secret: string | null;
  message: Message;
}

/** Null, or a sentence on the recipients that a mail did not reach. */
export type Remark = string | null;

async function send(destination: Destination, message: Message, signal: AbortSignal): Promise<Remark> {
  if (destination.channel === 'webhook') {
    await (await import('./webhook')).postWebhook(destination, message, signal);
    return null;
  }
  const refused = await (await import('./mail')).sendMail(destination, message, signal);
  return refused.length > 0 ? `The mail server refused ${refused.join(', ')}` : null;
}

/** nodemailer puts a code of its own in place of the system's, which stays in the message. */
function causeOf(error: NodeJS.ErrnoException): string {
  const code = /^(?:connect|read|write|getaddrinfo) (E[A-Z_]+)/.exec(error.message)?.[1] ?? error.code;
  return socketWords({ name: error.name, message: error.message, code }, 'server');
}

/** Throws an `InputError` that says why the message did not go. `progress` throws to cancel it. */
export async function deliver(
  { settings, channel, secret, message }: Delivery,
  clock: Clock,
  progress: Progress = () => {},
): Promise<Remark> {
  const destination = destinationOf(settings, channel, secret);
  const ending = new AbortController();
  const silence = new InputError(`The server did not answer within ${ANSWER_LIMIT_MS / 1000} s`);
  const timers = [
    clock.after(ANSWER_LIMIT_MS, () => ending.abort(silence)),
    every(clock, CANCEL_CHECK_MS, () => {
      try {
        progress(0, 1);
      } catch (cancelled) {
        ending.abort(cancelled);
      }
    }),
  ];
  try {
    return await send(destination, message, ending.signal);
  } catch (error) {
    if (ending.signal.aborted) throw ending.signal.reason;
    // The error itself is not kept as the cause, since it may quote the secret.
    throw new InputError(oneLine(withoutSecrets(causeOf(error as Error), [secret])));
  } finally {
    timers.forEach((cancel) => cancel());
  }
}

/** Loading the mail library and encoding a report would hold up a quote. */
export const deliveryJob: Job<Delivery, Remark> = {
  entry: 'delivery',
  run: (delivery, progress) => deliver(delivery, systemClock, progress),
};
