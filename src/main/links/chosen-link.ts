import type { Mode } from '../../shared/desk/events';
import type { Clock } from '../clock';
import type { Host } from '../core/host';
import type { SettingsStore } from '../core/settings-store';
import type { Session } from '../session/session';

export interface LinkContext {
  settings: SettingsStore;
  dataDir: string;
  clock: Clock;
  host: Host;
}

/** The session of the chosen connection profile. Null means the built-in practice venue. */
export const chosenLink: (context: LinkContext) => { session: Session; mode: Mode } | null = () => null;
