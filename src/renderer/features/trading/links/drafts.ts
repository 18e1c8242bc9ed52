// What a new profile starts from.
import { STANDARD_TAGS } from '../../../../shared/protocol/fix/dialect';
import {
  isWatchOnly,
  FIX_VERSION_NAMES,
  type FixSessionProfile,
  type Profile,
  type SessionRole,
} from '../../../../shared/protocol/profile';

type Template = 'watchOnly' | 'trading' | 'websocket';

export function newSession(role: SessionRole): FixSessionProfile {
  return {
    role,
    version: 'FIX.4.4',
    host: '',
    port: 0,
    tls: true,
    senderCompId: '',
    targetCompId: '',
    username: '',
    heartbeatSeconds: 30,
    probeSeconds: 1,
    reset: role === 'marketData' ? 'logon' : 'daily',
    listsQuotes: role === 'trading',
    listsTrades: false,
    logonTags: '',
    headerTags: '',
  };
}

export function newProfile(template: Template): Profile {
  const common = {
    id: '',
    name: '',
    allowPlainText: false,
    authorityFile: '',
    certificateFile: '',
    keyFile: '',
  };
  if (template === 'websocket')
    return { ...common, protocol: 'websocket', practice: true, url: '', participant: '' };
  const roles: SessionRole[] = [template === 'watchOnly' ? 'dropCopy' : 'trading', 'marketData'];
  return {
    ...common,
    protocol: 'fix',
    practice: false,
    contact: '',
    massQuotes: false,
    tags: STANDARD_TAGS,
    sessions: roles.map(newSession),
  };
}

/** An id that no other profile has. It names the profile's passwords, so it stays when the name changes. */
export function idFor(name: string, others: readonly Profile[]): string {
  const stem =
    name
      .toLowerCase()
      .match(/[a-z0-9]+/g)
      ?.join('-')
      .slice(0, 30)
      .replace(/-$/, '') ?? 'profile';
  let id = stem;
  for (let count = 2; others.some((it) => it.id === id); count++) id = `${stem}-${count}`;
  return id;
}

export function summaryOf(profile: Profile): string {
  if (profile.protocol === 'websocket') return `${profile.participant} at ${profile.url}`;
  const places = new Set(profile.sessions.map(({ host }) => host));
  const versions = new Set(profile.sessions.map(({ version }) => FIX_VERSION_NAMES[version]));
  return `${[...versions].join(' and ')}, ${isWatchOnly(profile) ? 'watch-only' : 'trading'}, at ${[...places].join(' and ')}`;
}
