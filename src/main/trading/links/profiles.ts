// Saving, testing and choosing connection profiles.
import { isDeepStrictEqual } from 'node:util';
import * as api from '../../../shared/trading/links/api';
import { InputError, messageOf } from '../../../shared/base/errors';
import {
  FILES_ONLY,
  isWatchOnly,
  linksSetting,
  secretNamesOf,
  type Profile,
} from '../../../shared/protocol/profile';
import { terminalDate } from '../../../shared/market/time';
import type { Core } from '../../core/core';
import { SequenceStore } from '../../connectivity/fix/sequence-store';
import { dataDirAbove } from '../../connectivity/links/chosen-link';
import { sequenceFileOf, type Surroundings } from '../../connectivity/links/endpoints';
import { ProfileSession } from '../../connectivity/links/profile-session';
import { findSecret, keepSecret } from '../../connectivity/links/secrets';
import { tryProfile } from '../../connectivity/links/try-profile';

/** Who the profile logs on as. A second logon as the same one could throw out the first. */
function identitiesOf(profile: Profile): string[] {
  if (profile.protocol === 'websocket') return [`${profile.url} ${profile.participant}`];
  return profile.sessions.map((it) => `${profile.practice} ${it.senderCompId} ${it.targetCompId}`);
}

class Profiles {
  /** Rises when the keychain changes, which the settings do not show. */
  revision = 0;
  private readonly active: Profile | null;
  private testing: Promise<unknown> = Promise.resolve();

  constructor(private readonly core: Core) {
    this.active = core.session instanceof ProfileSession ? core.session.profile : null;
  }

  private get saved(): { profiles: Profile[]; chosen: string | null } {
    return this.core.settings.get(linksSetting);
  }

  /** Sequence numbers stay in the data folder itself, whichever profile is in use. */
  private get surroundings(): Surroundings {
    const { dataDir, clock, host } = this.core;
    return { dataDir: dataDirAbove(dataDir, this.active), clock, host };
  }

  view(): api.LinksView {
    const { active, core } = this;
    const { profiles } = this.saved;
    const names = profiles.flatMap(secretNamesOf);
    return {
      activeId: core.session.filesOnly ? FILES_ONLY : (active?.id ?? null),
      changed: active !== null && !profiles.some((profile) => isDeepStrictEqual(profile, active)),
      watchOnly: active !== null && isWatchOnly(active),
      hasKeychain: core.host.secrets !== null,
      secrets: Object.fromEntries(names.map((name) => [name, findSecret(name, core.host).source])),
    };
  }

  async save(profile: Profile, secrets: Record<string, string>): Promise<void> {
    for (const name of secretNamesOf(profile)) await keepSecret(name, secrets[name], this.core.host);
    const { profiles, chosen } = this.saved;
    const known = profiles.some(({ id }) => id === profile.id);
    const all = known ? profiles.map((it) => (it.id === profile.id ? profile : it)) : [...profiles, profile];
    this.core.settings.set(linksSetting, { profiles: all, chosen });
    this.revision++;
  }

  async delete(id: string): Promise<void> {
    const profile = this.named(id);
    const { profiles, chosen } = this.saved;
    if (id === this.active?.id) throw new InputError('This profile is in use: connect to another first');
    const rest = profiles.filter((it) => it !== profile);
    this.core.settings.set(linksSetting, { profiles: rest, chosen: chosen === id ? null : chosen });
    for (const name of secretNamesOf(profile)) await this.core.host.secrets?.delete(name);
  }

  /** One at a time, because two tests of one session would use the same sequence numbers. */
  test(id: string): Promise<api.TestResult[]> {
    const profile = this.named(id);
    const { state, reason } = this.core.link;
    if (isDeepStrictEqual(profile, this.active)) {
      return Promise.resolve([{ session: 'In use', ok: state === 'up', words: reason }]);
    }
    this.requireUnused(profile);
    const run = (): Promise<api.TestResult[]> => tryProfile(profile, this.surroundings);
    const result = this.testing.then(run, run);
    this.testing = result;
    return result;
  }

  async connect(chosen: string | null): Promise<void> {
    await Promise.allSettled([this.testing]);
    this.core.settings.set(linksSetting, { ...this.saved, chosen });
    await this.core.host.reopen();
  }

  setSequence({ id, role, ...next }: { id: string; role: string; nextOut: number; nextIn: number }): void {
    const { dataDir, clock } = this.surroundings;
    const profile = this.named(id);
    const session = profile.protocol === 'fix' && profile.sessions.find((it) => it.role === role);
    if (!session) throw new InputError('The profile has no such session');
    this.requireUnused(profile);
    const file = sequenceFileOf(profile, session, dataDir);
    try {
      SequenceStore.set(file, terminalDate(clock.wallUs()), next);
    } catch (error) {
      throw new InputError(`${file.path} cannot be written: ${messageOf(error)}`, { cause: error });
    }
  }

  private requireUnused(profile: Profile): void {
    const inUse = this.active ? identitiesOf(this.active) : [];
    if (identitiesOf(profile).some((identity) => inUse.includes(identity))) {
      throw new InputError(
        'The connection in use has the same session: connect to the practice market first',
      );
    }
  }

  private named(id: string): Profile {
    const profile = this.saved.profiles.find((it) => it.id === id);
    if (!profile) throw new InputError(`There is no profile "${id}"`);
    return profile;
  }
}

export function profilesFeature(core: Core): void {
  const { registry, settings } = core;
  const profiles = new Profiles(core);
  core.offer(linksSetting);
  core.onClose(settings.changed.on(() => profiles.revision++));
  registry.publish(api.linksTopic, { view: () => profiles.view(), revision: () => profiles.revision });
  registry.act(api.saveProfile, ({ profile, secrets }) => profiles.save(profile, secrets));
  registry.act(api.deleteProfile, ({ id }) => profiles.delete(id));
  registry.act(api.testProfile, ({ id }) => profiles.test(id));
  registry.act(api.connectProfile, ({ id }) => profiles.connect(id));
  registry.act(api.setSequenceNumbers, (params) => profiles.setSequence(params));
}
