import type { Mode } from '../../shared/desk/events';
import { linksSetting } from '../../shared/links/profile';
import type { SettingsStore } from '../core/settings-store';
import type { Session } from '../session/session';
import type { Surroundings } from './endpoints';
import { ProfileSession } from './profile-session';

export interface LinkContext extends Surroundings {
  settings: SettingsStore;
}

/** The session of the chosen connection profile. Null means the built-in practice venue. */
export function chosenLink(context: LinkContext): { session: Session; mode: Mode } | null {
  const { profiles, chosen } = context.settings.get(linksSetting);
  const profile = profiles.find(({ id }) => id === chosen);
  if (!profile) return null;
  return { session: new ProfileSession(profile, context), mode: profile.practice ? 'practice' : 'live' };
}
