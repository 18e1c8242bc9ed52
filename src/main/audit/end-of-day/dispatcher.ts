// Sends each message of a run once on each channel.
import {
  enabledChannels,
  notificationsSetting,
  SECRET_NAMES,
  type Channel,
  type Notifications,
} from '../../../shared/audit/notifications/api';
import { InputError } from '../../../shared/base/errors';
import { pause, type Clock } from '../../base/clock';
import { CancelledError, type Progress } from '../../base/job';
import { deliver } from '../../connectivity/notifications/deliver';
import type { Message } from '../../connectivity/notifications/message';
import type { Dispatch } from './state';
import type { Host } from '../../base/host';
import { findSecret } from '../../connectivity/links/secrets';
import type { SettingsStore } from '../../storage/settings-store';

const FIRST_RETRY_MS = 2000;

export interface Sending {
  settings: Notifications;
  secrets: Partial<Record<Channel, string | null>>;
  tries: number;
}

export interface Sent {
  channel: Channel;
  /** `earlier`: by an earlier run. */
  state: 'sent' | 'earlier' | 'failed';
  /** Why it failed, or whom it did not reach. */
  words: string | null;
}

export function sendingOf(store: SettingsStore, host: Host): Omit<Sending, 'tries'> {
  const settings = store.get(notificationsSetting);
  const secrets = enabledChannels(settings).map(
    (it) => [it, findSecret(SECRET_NAMES[it], host).value] as const,
  );
  return { settings, secrets: Object.fromEntries(secrets) };
}

export class Dispatcher {
  /** A server that hangs must not be waited for again with each day. */
  private readonly givenUp = new Map<Channel, string>();

  constructor(
    private readonly sending: Sending | undefined,
    private readonly save: () => Promise<void>,
    private readonly around: { clock: Clock; progress?: Progress },
  ) {}

  /** `dispatch` is saved after each step, so that a run that is killed repeats at most one message. */
  async send(message: Message, dispatch: Dispatch): Promise<Sent[]> {
    const { sending } = this;
    if (!sending) return [];
    const outcomes: Sent[] = [];
    for (const channel of enabledChannels(sending.settings)) {
      if (dispatch.sent.includes(channel)) {
        outcomes.push({ channel, state: 'earlier', words: null });
        continue;
      }
      dispatch.owed = true;
      await this.save();
      const outcome = await this.tryOften(sending, channel, message);
      if (outcome.state === 'sent') dispatch.sent.push(channel);
      outcomes.push(outcome);
    }
    dispatch.owed = outcomes.some(({ state }) => state === 'failed');
    await this.save();
    return outcomes;
  }

  private async tryOften(
    { settings, secrets, tries }: Sending,
    channel: Channel,
    message: Message,
  ): Promise<Sent> {
    const { clock, progress } = this.around;
    const delivery = { settings, channel, secret: secrets[channel] ?? null, message };
    for (let tried = 1; !this.givenUp.has(channel); tried++) {
      try {
        return { channel, state: 'sent', words: await deliver(delivery, clock, progress) };
      } catch (error) {
        if (!(error instanceof InputError) || error instanceof CancelledError) throw error;
        if (tried >= tries) this.givenUp.set(channel, error.message);
        else await pause(clock, Math.min(FIRST_RETRY_MS * 2 ** (tried - 1), 60_000));
      }
    }
    return { channel, state: 'failed', words: this.givenUp.get(channel) ?? null };
  }
}
