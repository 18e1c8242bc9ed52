// A chain cannot show that its end is gone. Seals name the log's head once a day; this file does so in between.
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Mode } from '../../../shared/desk/events';

const HEAD = /^[0-9a-f]{64}$/;

function pathOf(dataDir: string, mode: Mode): string {
  return join(dataDir, mode, 'last-head');
}

/** Read it before the log, which another process may extend meanwhile. Empty where a power cut has torn it. */
export function lastHeads(dataDir: string, mode: Mode): string[] {
  const path = pathOf(dataDir, mode);
  return existsSync(path) ? [readFileSync(path, 'utf8').trim()].filter((text) => HEAD.test(text)) : [];
}

/** Only after the commit, so that it is never ahead of the log. */
export function noteLastHead(dataDir: string, mode: Mode, head: string): void {
  const path = pathOf(dataDir, mode);
  // In place, so that a full disk neither refuses it nor leaves it empty.
  const fits = statSync(path, { throwIfNoEntry: false })?.size === head.length + 1;
  writeFileSync(path, `${head}\n`, { flag: fits ? 'r+' : 'w' });
}
