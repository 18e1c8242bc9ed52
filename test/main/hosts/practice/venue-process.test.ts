// These run the built venue.
import { fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, it, onTestFinished, vi } from 'vitest';
import { entryPath } from '../../../../src/main/base/paths';
import { startVenueProcess } from '../../../../src/main/hosts/practice/venue-process';
import { InputError } from '../../../../src/shared/base/errors';
import { libraryOf } from '../../../support/library';
import { tempDir } from '../../../support/temp-dir';
import { logOnAt } from '../../../venue/socket-terminal';
import { OLO } from '../../../venue/support';

function optionsFor(folder: string) {
  return {
    folder,
    seed: 1,
    date: '2022-03-15',
    startAt: '08:20',
    paused: false,
    library: libraryOf([OLO]),
    colleague: false,
  };
}

it('goes on after kill -9, and reports only the end that nobody asked for', async () => {
  const options = { ...optionsFor(tempDir()), participant: 'FIRM' };
  const child = fork(entryPath('venue'));
  onTestFinished(() => void child.kill());
  let onExit;
  const exited = new Promise((resolve) => (onExit = resolve));
  const first = await startVenueProcess({
    ...options,
    onExit,
    fork: () => Object.assign(child, { postMessage: child.send }),
  });
  const { venueUs } = await (await logOnAt(first.url, 'FIRM', first.secret)).bid('90');
  child.kill('SIGKILL');
  expect(await exited).toBe('The practice venue ended');

  const unexpected = vi.fn();
  const second = await startVenueProcess({ ...options, onExit: unexpected });
  onTestFinished(second.stop);
  const { snapshot } = await logOnAt(second.url, 'FIRM', second.secret);
  expect(snapshot.quotes).toMatchObject([{ state: 'suspended', bid: { price: '90' } }]);
  expect(snapshot.nowUs).toBeGreaterThanOrEqual(venueUs);
  await second.stop();
  expect(unexpected).not.toHaveBeenCalled();
});

it('passes on why it cannot start', async () => {
  const start = startVenueProcess({
    ...optionsFor(tempDir()),
    date: '2001-01-03',
    participant: 'FIRM',
    onExit() {},
  });
  await expect(start).rejects.toEqual(new InputError('no rulebook covers 2001-01-03'));
});

it('ends when its parent is killed', async () => {
  const script = `
    const child = require('node:child_process').fork(process.argv[1], { execArgv: [] });
    child.on('message', () => console.log('ready')).send(JSON.parse(process.argv[2]));`;
  const options = JSON.stringify({ ...optionsFor(tempDir()), participants: [] });
  const parent = spawn(process.execPath, ['-e', script, entryPath('venue'), options]);
  onTestFinished(() => void parent.kill());
  expect(String(await once(parent.stdout, 'data'))).toContain('ready');
  parent.kill('SIGKILL');
  // The venue shares the parent's output, which therefore closes only once both have ended.
  expect(await once(parent, 'close')).toEqual([null, 'SIGKILL']);
});
