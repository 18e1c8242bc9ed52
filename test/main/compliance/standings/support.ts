import { vi } from 'vitest';
import type { Rig } from '../../../../src/main/hosts/practice/rig';
import {
  beginImport,
  checkImport,
  confirmImport,
  sendImportChunk,
  type ImportKind,
} from '../../../../src/shared/compliance/imports/api';
import { rigFor } from '../../../support/rig';
import { BOND } from './quoting';

export * from './quoting';

export const HOUR = 3600;

export const quietRig = (date = '2022-03-15') =>
  rigFor([BOND], { venue: { date, scenario: { takers: false } } });

export async function importText(rig: Rig, kind: ImportKind, lines: string[], options = {}) {
  const bytes = Buffer.from(lines.join('\n'));
  const id = await rig.call(beginImport, { kind, name: `${kind}.csv`, bytes: bytes.length });
  await rig.call(sendImportChunk, { id, offset: 0, base64: bytes.toString('base64') });
  await rig.call(checkImport, { id, options });
  return rig.call(confirmImport, { id });
}

/** For what the core works out in the background. */
export const eventually = (check: () => void) => vi.waitFor(check, { timeout: 20_000, interval: 10 });
