// Sends alerts and the day's summary by mail and to a webhook, once the user has said where.
import { randomUUID } from 'node:crypto';
import * as api from '../../../shared/audit/notifications/api';
import { InputError, messageOf } from '../../../shared/base/errors';
import { counted } from '../../../shared/base/words';
import { firmSetting } from '../../../shared/desk/firm-setting';
import type { EpochUs } from '../../../shared/market/time';
import { CancelledError } from '../../base/job';
import { RunningJobs } from '../../base/running-jobs';
import { findSecret, keepSecret } from '../../connectivity/links/secrets';
import { deliveryJob, type Remark } from '../../connectivity/notifications/deliver';
import type { Message } from '../../connectivity/notifications/message';
import type { Core } from '../../core/core';
import { onNotice } from './notices';
import { Outbox, type Group } from './outbox';
import { OutboxFile } from './outbox-file';
import { sendSummaries } from './summaries';
import { DEFAULT_CITY } from '../../../shared/market/time';

type Letter = Omit<Message, 'mode'>;

function whereFrom({ settings, trader, session }: Core): string {
  const parts = [settings.get(firmSetting).name, `trader ${trader}`, session.name];
  return `From Bestfive: ${parts.filter(Boolean).join(', ')}. Times are ${DEFAULT_CITY} time.`;
}

function alertsLetter({ id, notices, dropped }: Group, core: Core): Letter {
  const count = notices.length + dropped;
  const left = dropped > 0 ? [`${counted(dropped, 'earlier alert')} left out.`] : [];
  return {
    id,
    kind: 'alerts',
    title: `${notices[0]?.title}${count > 1 ? `, and ${count - 1} more` : ''}`,
    lines: [...left, ...notices.map(({ line }) => line), '', whereFrom(core)],
  };
}

class Notifier {
  readonly outboxes: Record<api.Channel, Outbox>;
  private readonly last: Partial<Record<api.Channel, { sentUs?: EpochUs; fault: string | null }>> = {};

  constructor(
    private readonly core: Core,
    private readonly jobs: RunningJobs,
    file: OutboxFile,
  ) {
    const outbox = (channel: api.Channel): Outbox =>
      new Outbox(
        {
          clock: core.clock,
          spacingMs: () => this.settings.minutesBetweenMessages * 60_000,
          send: (group) => this.send(channel, alertsLetter(group, core)),
          changed: () => file.save(),
        },
        file.waiting[channel],
      );
    this.outboxes = { mail: outbox('mail'), webhook: outbox('webhook') };
    this.settingsChanged();
  }

  get settings(): api.Notifications {
    return this.core.settings.get(api.notificationsSetting);
  }

  get alerted(): api.Channel[] {
    return this.settings.alerts ? api.enabledChannels(this.settings) : [];
  }

  view(channel: api.Channel): api.ChannelView {
    const { sentUs = null, fault = null } = this.last[channel] ?? {};
    const { source } = findSecret(api.SECRET_NAMES[channel], this.core.host);
    return { secret: source, waiting: this.outboxes[channel].count, sentUs, fault };
  }

  settingsChanged(): void {
    for (const channel of api.CHANNELS) {
      if (this.alerted.includes(channel)) this.outboxes[channel].tryAgain();
      else this.outboxes[channel].clear();
    }
  }

  /** A channel that has stopped working cannot say so itself, so the trader is told, once. */
  tried(channel: api.Channel, failed: boolean, words: string | null, quiet = false): void {
    const before = this.last[channel];
    this.last[channel] = { sentUs: failed ? before?.sentUs : this.core.clock.wallUs(), fault: words };
    if (quiet || !words || words === before?.fault) return;
    this.core.warn(
      failed ? `Sending by ${channel} failed, and is being tried again. ${words}.` : `${words}.`,
    );
  }

  async test(channel: api.Channel): Promise<string> {
    const lines = [
      "This is a test. Alerts and the day's summary will come the same way.",
      '',
      whereFrom(this.core),
    ];
    const remark = await this.send(channel, { id: randomUUID(), kind: 'test', title: 'Test', lines }, true);
    if (remark) throw new InputError(`${remark}, and took the message for the others`);
    this.outboxes[channel].tryAgain();
    return `The ${channel === 'mail' ? 'mail server' : 'webhook'} took the test message`;
  }

  private async send(channel: api.Channel, letter: Letter, quiet = false): Promise<Remark> {
    const { core, settings } = this;
    try {
      const secret = findSecret(api.SECRET_NAMES[channel], core.host).value;
      const message = { ...letter, mode: core.mode };
      const remark = await this.jobs.run(deliveryJob, { settings, channel, secret, message });
      this.tried(channel, false, remark, quiet);
      return remark;
    } catch (error) {
      if (!(error instanceof CancelledError)) this.tried(channel, true, messageOf(error), quiet);
      throw error;
    }
  }
}

export function notificationsFeature(core: Core): void {
  const { registry, settings, host } = core;
  const jobs = new RunningJobs();
  const file = new OutboxFile(core);
  const notifier = new Notifier(core, jobs, file);
  core.onClose(async () => {
    for (const outbox of Object.values(notifier.outboxes)) outbox.stop();
    await jobs.close();
    await file.saved();
  });
  core.offer(api.notificationsSetting);
  core.onClose(
    settings.changed.on(({ setting }) => setting === api.notificationsSetting && notifier.settingsChanged()),
  );
  onNotice(core, (notice) => notifier.alerted.forEach((channel) => notifier.outboxes[channel].add(notice)));
  sendSummaries(core, jobs, ({ channel, state, words }) =>
    notifier.tried(channel, state === 'failed', words),
  );
  registry.publish(api.notificationsTopic, {
    view: () => ({
      hasKeychain: host.secrets !== null,
      mail: notifier.view('mail'),
      webhook: notifier.view('webhook'),
    }),
    refreshMs: 500,
  });
  registry.act(api.saveNotifications, async ({ secrets, ...value }) => {
    for (const channel of api.CHANNELS) await keepSecret(api.SECRET_NAMES[channel], secrets[channel], host);
    settings.set(api.notificationsSetting, value);
    const failure = await settings.saved();
    if (failure) throw new InputError(failure);
  });
  registry.act(api.testNotification, ({ channel }) => notifier.test(channel));
}
