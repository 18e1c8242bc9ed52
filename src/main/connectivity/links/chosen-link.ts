import { join } from 'node:path';
import type { Mode } from '../../../shared/desk/events';
import { FILES_ONLY, linksSetting, type Profile } from '../../../shared/protocol/profile';
import { profilesDir } from '../../storage/journal/folder';
import type { SettingsStore } from '../../storage/settings-store';
import type { Session } from '../session/session';
import type { Surroundings } from './endpoints';
import { noSession, ProfileSession } from './profile-session';

interface LinkContext extends Surroundings {
  settings: SettingsStore;
}

/**
 * Each simulated market has its own clock and trade ids, so two of them cannot share a day's record.
 * Real days are one history, whichever gateway reports them.
 */
function recordsDirOf(dataDir: string, profile: Profile): string {
  return profile.practice ? join(profilesDir(dataDir), profile.id) : dataDir;
}

/** The data folder of a terminal that records in `recordsDir` while `active` is in use. */
export function dataDirAbove(recordsDir: string, active: Profile | null): string {
  return active?.practice ? join(recordsDir, '..', '..') : recordsDir;
}

/** The session of the chosen connection profile. Null means the built-in practice venue. */
export function chosenLink(context: LinkContext): { session: Session; mode: Mode; dataDir: string } | null {
  const { profiles, chosen } = context.settings.get(linksSetting);
  if (chosen === FILES_ONLY) {
    const session = { ...noSession('The connection is Files only'), filesOnly: true };
    return { session, mode: 'live', dataDir: context.dataDir };
  }
  const profile = profiles.find(({ id }) => id === chosen);
  if (!profile) return null;
  return {
    session: new ProfileSession(profile, context),
    mode: profile.practice ? 'practice' : 'live',
    dataDir: recordsDirOf(context.dataDir, profile),
  };
}
