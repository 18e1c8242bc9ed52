import { createPrivateKey } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ManualClock } from '../../../../src/main/base/clock';
import { Core } from '../../../../src/main/core/core';
import { SettingsStore } from '../../../../src/main/storage/settings-store';
import { listDays } from '../../../../src/main/storage/journal/folder';
import { inThreadPort } from '../../../../src/main/storage/journal/port';
import { chosenLink } from '../../../../src/main/connectivity/links/chosen-link';
import {
  fixEndpoint,
  plainTextFault,
  webSocketEndpoint,
} from '../../../../src/main/connectivity/links/endpoints';
import { profilesFeature } from '../../../../src/main/trading/links/profiles';
import { tryProfile } from '../../../../src/main/connectivity/links/try-profile';
import * as api from '../../../../src/shared/trading/links/api';
import {
  linksSetting,
  profileSchema,
  type FixProfile,
  type Profile,
  type WebSocketProfile,
} from '../../../../src/shared/protocol/profile';
import { checked } from '../../../../src/shared/protocol/parse';
import { serveVenue } from '../../../../src/venue/server';
import { Venue } from '../../../../src/venue/venue';
import { certificateIn } from '../../../support/certificates';
import { copiedQuote, Gateway } from '../../../support/fix-gateway';
import { at, DAY, OLO } from '../../../support/fix-terminal';
import { libraryOf } from '../../../support/library';
import { rigFor } from '../../../support/rig';
import { tempDir } from '../../../support/temp-dir';
import { openTerminal } from '../../../../src/main/hosts/wiring/terminal';

const until = (check: () => void) => vi.waitFor(check, { timeout: 60_000, interval: 10 });
const PASSWORD = 'correct-horse-7';
const [WS_SECRET, FIX_SECRET] = ['BESTFIVE_SECRET_DESK', 'BESTFIVE_SECRET_DESK__DROP_COPY'];

function surroundingsWith(
  stored: Record<string, string> = { [WS_SECRET]: PASSWORD, [FIX_SECRET]: PASSWORD },
) {
  const keychain = new Map(Object.entries(stored));
  const secrets = {
    get: (name: string) => keychain.get(name) ?? null,
    set: async (name: string, value: string) => void keychain.set(name, value),
    delete: async (name: string) => void keychain.delete(name),
  };
  return {
    dataDir: tempDir(),
    clock: new ManualClock(at('11:00')),
    host: { secrets, reopen: vi.fn(async () => {}) },
    keychain,
  };
}

const COMMON = { id: 'desk', name: 'Desk', practice: true };
const wsProfile = (url: string, more = {}) =>
  checked(profileSchema, {
    ...COMMON,
    protocol: 'websocket',
    url,
    participant: 'FIRM',
    ...more,
  }) as WebSocketProfile;
function fixProfile(session: object, more = {}) {
  const sessions = [
    {
      role: 'dropCopy',
      host: '127.0.0.1',
      port: 1,
      senderCompId: 'FIRMDC',
      targetCompId: 'VENUE',
      ...session,
    },
  ];
  return checked(profileSchema, { ...COMMON, protocol: 'fix', sessions, ...more }) as FixProfile;
}

async function servedGateway(tls?: object) {
  const gateway = new Gateway('FIRMDC', () => at('11:00'));
  gateway.password = PASSWORD;
  const { port, close } = await gateway.listen(tls);
  onTestFinished(close);
  return { gateway, port };
}

async function servedVenue(tls?: { cert: string; key: string }) {
  const participants = [{ participant: 'FIRM', secret: PASSWORD }];
  const venue = new Venue({
    seed: 1,
    date: DAY,
    library: libraryOf([OLO]),
    participants,
    colleague: false,
    paused: true,
    monotonicMs: () => 0,
  });
  const server = await serveVenue(venue, { port: 0, tls });
  onTestFinished(() => server.close());
  return server.url;
}

async function openOn(profile: Profile, surroundings: ReturnType<typeof surroundingsWith>) {
  const settings = new SettingsStore(surroundings.dataDir);
  settings.set(linksSetting, { profiles: [profile], chosen: profile.id });
  const link = chosenLink({ ...surroundings, settings });
  if (!link) throw new Error('no link was chosen');
  const core = await openTerminal({
    ...surroundings,
    ...link,
    settings,
    features: [profilesFeature],
    journalPort: inThreadPort(),
  });
  onTestFinished(() => core.close());
  return core;
}

const call = (core: Core, { name }: { name: string }, params: object) =>
  core.registry.handlers.get(name)(params, core.registry.contextOf({}));

function everythingIn(folder: string) {
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name));
  return paths.map((path) => (statSync(path).isFile() ? readFileSync(path, 'latin1') : '')).join('');
}

describe('plain text', () => {
  test('is for loopback only, unless the profile allows it', () => {
    const refused = (host: string, allowPlainText = false) =>
      plainTextFault(host, { allowPlainText }) !== null;
    expect(['localhost', '127.0.0.1', '127.8.0.1', '::1', '[::1]'].filter((host) => refused(host))).toEqual(
      [],
    );
    expect(
      ['gateway.invalid', '127.0.0.1.invalid', 'localhost.invalid'].filter((host) => !refused(host)),
    ).toEqual([]);
    expect(refused('gateway.invalid', true)).toBe(false);
  });

  // An endpoint only describes a connection, so nothing is dialled here.
  test('is refused before there is anything to dial', () => {
    const surroundings = surroundingsWith();
    const fix = fixProfile({ host: 'gateway.invalid', tls: false });
    expect(() => fixEndpoint(fix, fix.sessions[0], surroundings)).toThrow('in plain text');
    expect(() => webSocketEndpoint(wsProfile('ws://gateway.invalid'), surroundings)).toThrow('in plain text');
  });
});

describe('certificates', () => {
  const tryBoth = {
    async fix(pem: object, more: object) {
      const { gateway, port } = await servedGateway(pem);
      const [result] = await tryProfile(fixProfile({ port }, more), surroundingsWith());
      expect(gateway.received.length > 0).toBe(result.ok);
      return result;
    },
    async websocket(pem: { cert: string; key: string }, more: object) {
      return (await tryProfile(wsProfile(await servedVenue(pem), more), surroundingsWith()))[0];
    },
  };

  test.each(['fix', 'websocket'] as const)(
    "%s trusts the firm's authority, and no stranger or other name",
    async (protocol) => {
      const folder = tempDir();
      const [own, misnamed] = [
        certificateIn(folder, 'own'),
        certificateIn(folder, 'misnamed', 'DNS:other.invalid'),
      ];
      const attempt = tryBoth[protocol];
      expect(await attempt(own.pem, { authorityFile: own.certFile })).toMatchObject({ ok: true });
      expect((await attempt(own.pem, {})).words).toMatch(/self.signed/);
      expect((await attempt(own.pem, { authorityFile: misnamed.certFile })).words).toMatch(/self.signed/);
      expect((await attempt(misnamed.pem, { authorityFile: misnamed.certFile })).words).toMatch(
        /certificate does not match the host's name/,
      );
      expect((await attempt(own.pem, { authorityFile: own.keyFile })).words).toMatch(/not valid PEM/);
    },
  );

  test('a gateway that demands a client certificate gets it', async () => {
    const folder = tempDir();
    const [server, client] = [certificateIn(folder, 'server'), certificateIn(folder, 'client')];
    const demanding = { ...server.pem, ca: client.pem.cert, requestCert: true };
    const trusting = { authorityFile: server.certFile };
    expect(await tryBoth.fix(demanding, trusting)).toMatchObject({
      ok: false,
      words: expect.stringContaining('asks for a client certificate'),
    });
    expect(
      (
        await tryBoth.fix(demanding, {
          ...trusting,
          certificateFile: client.certFile,
          keyFile: client.keyFile,
        })
      ).ok,
    ).toBe(true);
  });

  test('a client key that cannot be used says why', async () => {
    const folder = tempDir();
    const [server, client] = [certificateIn(folder, 'server'), certificateIn(folder, 'client')];
    const wordsWith = async (keyFile: string) =>
      (await tryBoth.fix(server.pem, { certificateFile: client.certFile, keyFile })).words;
    expect(await wordsWith(server.keyFile)).toContain('does not belong to the client certificate');
    for (const type of ['pkcs8', 'sec1'] as const) {
      const locked = { type, format: 'pem', cipher: 'aes-128-cbc', passphrase: 'locked' } as const;
      writeFileSync(client.keyFile, createPrivateKey(client.pem.key).export(locked));
      expect(await wordsWith(client.keyFile)).toContain('has a passphrase');
    }
  });
});

describe('passwords', () => {
  test('a profile cannot hold one', () => {
    expect(() => wsProfile('wss://firm:secret@localhost')).toThrow('may hold no password');
    expect(() => fixProfile({ logonTags: '8013=Y|554=secret' })).toThrow('belongs in the keychain');
  });

  test('the environment comes before the keychain', async () => {
    vi.stubEnv(FIX_SECRET, PASSWORD);
    onTestFinished(() => void vi.unstubAllEnvs());
    const { port } = await servedGateway();
    const [result] = await tryProfile(
      fixProfile({ port, tls: false }),
      surroundingsWith({ [FIX_SECRET]: 'stale' }),
    );
    expect(result.ok).toBe(true);
  });

  test('one that the gateway repeats reaches neither the screen nor the disk', async () => {
    const { gateway, port } = await servedGateway();
    const surroundings = surroundingsWith();
    const profile = fixProfile({ port, tls: false });
    const core = await openOn(profile, surroundings);
    await until(() => expect(core.desk).not.toBeNull());
    gateway.send(`35=B|148=Your password is ${PASSWORD}`);
    gateway.send(`35=5|58=${PASSWORD} has expired`);
    await until(() => expect(core.link.reason).toBe('The venue logged out: [password] has expired'));
    await core.close();
    expect(everythingIn(surroundings.dataDir)).toContain('Your password is [password]');
    expect(everythingIn(surroundings.dataDir)).not.toContain(PASSWORD);

    gateway.password = 'another';
    expect((await tryProfile(profile, surroundings))[0].words).toBe(
      'The venue refused the logon: Wrong password [password]',
    );
  });

  test('a typed one goes to the keychain only, and leaves with its profile', async () => {
    const { host, keychain, dataDir } = surroundingsWith({});
    const rig = await rigFor([OLO], {
      dataDir,
      host,
      features: [profilesFeature],
      journalPort: inThreadPort(),
    });
    await rig.call(api.saveProfile, {
      profile: wsProfile('wss://localhost'),
      secrets: { [WS_SECRET]: PASSWORD, OTHER: 'x' },
    });
    expect([...keychain]).toEqual([[WS_SECRET, PASSWORD]]);
    expect(rig.view(api.linksTopic)).toEqual({
      activeId: null,
      changed: false,
      watchOnly: false,
      hasKeychain: true,
      secrets: { [WS_SECRET]: 'keychain' },
    });
    await rig.call(api.connectProfile, { id: 'desk' });
    expect([host.reopen.mock.calls.length, rig.core.settings.get(linksSetting).chosen]).toEqual([1, 'desk']);
    await rig.core.recorder.durable();
    expect(everythingIn(dataDir)).not.toContain(PASSWORD);
    await rig.call(api.deleteProfile, { id: 'desk' });
    expect(keychain.size).toBe(0);
  });
});

describe('the chosen profile', () => {
  test('a simulated venue is recorded as practice, and refused under a live profile', async () => {
    const url = await servedVenue();
    const practice = await openOn(wsProfile(url), surroundingsWith());
    await until(() => expect([practice.mode, practice.link.state]).toEqual(['practice', 'up']));
    const live = await openOn(wsProfile(url, { practice: false }), surroundingsWith());
    await until(() => expect(live.link.reason).toBe('The venue is simulated: mark the profile as practice'));
    expect(live.desk).toBeNull();
  });

  test('a simulated venue gets records of its own, and not the day of the built-in market', async () => {
    const surroundings = surroundingsWith();
    const builtIn = await rigFor([OLO], { dataDir: surroundings.dataDir, journalPort: inThreadPort() });
    await builtIn.close();
    const before = everythingIn(join(surroundings.dataDir, 'practice'));

    const core = await openOn(wsProfile(await servedVenue()), surroundings);
    await until(() => expect(core.link.state).toBe('up'));
    expect(listDays(join(surroundings.dataDir, 'profiles/desk'), 'practice')).toMatchObject([{ date: DAY }]);
    await core.close();
    expect(everythingIn(join(surroundings.dataDir, 'practice')) === before).toBe(true);
  });

  test('sequence numbers set from a practice profile are where a live one looks for them', async () => {
    const surroundings = surroundingsWith();
    const core = await openOn(wsProfile(await servedVenue()), surroundings);
    const profile = fixProfile({}, { id: 'gateway', practice: false });
    await call(core, api.saveProfile, { profile, secrets: {} });
    await call(core, api.setSequenceNumbers, { id: 'gateway', role: 'dropCopy', nextOut: 7, nextIn: 9 });
    expect(readdirSync(join(surroundings.dataDir, 'live/fix'))).toEqual(['FIRMDC+VENUE.json']);
  });

  test('one that cannot be used leaves the terminal open, and says why', async () => {
    const core = await openOn(wsProfile('wss://localhost'), surroundingsWith({}));
    expect(core.link).toEqual({
      state: 'down',
      reason: `The profile has no password: enter one, or set ${WS_SECRET}`,
    });
  });

  test('testing a drop copy does not use up its backfill, and a damaged store of numbers is named', async () => {
    const { gateway, port } = await servedGateway();
    gateway.send(copiedQuote('a', 'ANNE'), at('08:00'));
    const surroundings = surroundingsWith();
    const profile = fixProfile({ port, tls: false });
    expect((await tryProfile(profile, surroundings))[0].words).toBe(
      "Logged on. The venue's clock shows 11:00:00 in Brussels.",
    );
    const core = await openOn(profile, surroundings);
    await until(() => expect(core.desk?.liveQuotes(OLO)).toMatchObject([{ sinceUs: at('08:00') }]));
    await core.close();

    writeFileSync(join(surroundings.dataDir, 'practice/fix/FIRMDC+VENUE.json'), 'torn');
    expect((await tryProfile(profile, surroundings))[0].words).toMatch(
      /FIRMDC\+VENUE.json: not JSON.*Set the sequence numbers/,
    );
  });
});
