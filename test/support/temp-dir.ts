import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { OnEnd } from './shared';

/** A new folder that is removed when the test ends. */
export function tempDir(onEnd: OnEnd = onTestFinished) {
  const folder = mkdtempSync(join(tmpdir(), 'bestfive-'));
  onEnd(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
