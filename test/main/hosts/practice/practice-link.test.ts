import { EventEmitter } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { venueFolder } from '../../../../src/main/hosts/practice/first-start';
import { Workstation } from '../../../../src/main/hosts/workstation/workstation';
import { SettingsStore } from '../../../../src/main/storage/settings-store';
import { firmSetting } from '../../../../src/shared/desk/firm-setting';
import { tempDir } from '../../../support/temp-dir';

const NOT_LISTENING = { error: 'no port is free', badInput: false };

/** A folder whose venue has run before. Its processes answer their options with `answers`. */
function usedFolder(...answers: object[]) {
  const dataDir = tempDir();
  mkdirSync(venueFolder(dataDir), { recursive: true });
  writeFileSync(join(venueFolder(dataDir), 'day.jsonl'), '');
  const venues: (EventEmitter & { country?: string; killed?: boolean })[] = [];
  function fork() {
    const venue: (typeof venues)[number] = new EventEmitter();
    venues.push(venue);
    return Object.assign(venue, {
      postMessage({ library }: { library: { country?: string } }) {
        venue.country = library.country;
        for (const answer of answers) queueMicrotask(() => venue.emit('message', answer));
      },
      kill: () => (venue.killed = venue.emit('exit', 0)),
    });
  }
  async function open() {
    const workstation = await Workstation.open({ dataDir, fork });
    onTestFinished(() => workstation.close());
    return workstation;
  }
  return { dataDir, venues, open };
}

test('the terminal opens before the venue listens, and says so if it never does', async () => {
  const { venues, open } = usedFolder({ accepted: true });
  const { core } = await open();
  expect([venues.length, core.link.reason]).toEqual([1, 'Connecting']);
  venues[0].emit('message', NOT_LISTENING);
  await vi.waitFor(() =>
    expect([...core.warnings]).toEqual(['The practice venue did not start: no port is free']),
  );
});

test('a venue that refuses its options stops the start', async () => {
  const { venues, open } = usedFolder({ error: 'its store is damaged', badInput: true });
  await expect(open()).rejects.toThrow('its store is damaged');
  expect(venues.every(({ killed }) => killed)).toBe(true);
});

test('a venue that was started early is replaced where the rules then change', async () => {
  const { dataDir, venues, open } = usedFolder({ accepted: true }, { url: 'ws://127.0.0.1:0' });
  const settings = new SettingsStore(dataDir);
  settings.set(firmSetting, { ...settings.get(firmSetting), country: 'BE' });
  await settings.saved();
  await open();
  expect(venues.map(({ country, killed }) => [country, killed])).toEqual([
    [undefined, true],
    ['BE', undefined],
  ]);
});
