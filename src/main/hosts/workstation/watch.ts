// A terminal with no window, for a service manager. What a window would show goes to the output, a line at a time.
import { enabledChannels, notificationsSetting } from '../../../shared/audit/notifications/api';
import { InputError } from '../../../shared/base/errors';
import { formatUtc } from '../../../shared/market/time';
import { isWatchOnly, linksSetting, type Profile } from '../../../shared/protocol/profile';
import { onNotice } from '../../audit/notifications/notices';
import { every, systemClock } from '../../base/clock';
import { HEADLESS_HOST } from '../../base/host';
import { fixEndpoint } from '../../connectivity/links/endpoints';
import { oneLine } from '../../connectivity/notifications/message';
import type { Core } from '../../core/core';
import { SettingsStore } from '../../storage/settings-store';
import { onStopSignal } from './stop-requests';
import { Workstation } from './workstation';

const LOOK_MS = 1000;

/** Quotes that nobody can see must not be sent, so the connection must be one that cannot send any. */
function watchOnlyProfile(settings: SettingsStore): Profile {
  const { dataDir } = settings;
  const { profiles, chosen } = settings.get(linksSetting);
  const profile = profiles.find(({ id }) => id === chosen);
  if (profile?.protocol !== 'fix' || !isWatchOnly(profile)) {
    throw new InputError(
      `${profile ? `The connection "${profile.name}" can trade` : `${dataDir} has no connection to watch`}. ` +
        'Start Bestfive on that folder, and connect to a FIX watch-only profile in Settings, Connections',
    );
  }
  // A window would stay open for the profile to be corrected. A service had better fail.
  for (const session of profile.sessions)
    fixEndpoint(profile, session, { dataDir, clock: systemClock, host: HEADLESS_HOST });
  return profile;
}

function stateOf({ link, desk, recorder }: Core): string {
  const day = desk ? ` ${desk.date} is ${recorder.sealed ? 'sealed' : 'open'}.` : '';
  return `The link is ${link.state === 'up' ? 'up' : `down: ${link.reason}`}.${day}`;
}

function logToOutput(core: Core): void {
  const stamped = (text: string): string =>
    `${formatUtc(core.clock.wallUs()).slice(0, 19)}Z ${oneLine(text)}`;
  let state = '';
  onNotice(core, ({ line }) => console.log(stamped(`Alert: ${line}`)));
  core.onClose(
    every(core.clock, LOOK_MS, () => {
      if (stateOf(core) !== state) console.log(stamped((state = stateOf(core))));
      for (const warning of core.warnings) console.error(stamped(warning));
      // Nobody dismisses them, and a full list would take no more.
      core.warnings.clear();
    }),
  );
}

export async function watchWithoutWindow(dataDir: string): Promise<void> {
  const settings = new SettingsStore(dataDir, true);
  const { name } = watchOnlyProfile(settings);
  const channels = enabledChannels(settings.get(notificationsSetting));
  const stopped = new Promise<void>((resolve) => onStopSignal(resolve));
  const workstation = await Workstation.open({ dataDir });
  try {
    const sending =
      channels.length > 0 ? `Sending by ${channels.join(' and ')}` : 'No mail or webhook is set up';
    console.log(`Watching "${name}". Records: ${dataDir}. ${sending}. Stop with Ctrl+C.`);
    if (workstation.core) logToOutput(workstation.core);
    await stopped;
  } finally {
    await workstation.close();
  }
}
