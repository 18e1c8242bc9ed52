import { fileURLToPath } from 'node:url';
import { encodeFix } from '../../src/shared/protocol/fix/message';
import { fileOf } from '../main/compliance/files/support';
import { fieldsOf } from './fix-gateway';

export const [OLO, OTHER] = ['BE0000352618', 'BE0000350596'];
export const SIDES = '132=93.35|133=93.45|134=15000000|135=15000000';
export const QUOTE = `> 08:00 35=S|117=Q1|48=${OLO}|${SIDES}`;

export function fieldCase(name: string): string {
  return fileURLToPath(new URL(`../fixtures/field-cases/${name}.fix`, import.meta.url));
}

/** A file of 15 March 2022. `> 08:00 35=S|…` is sent at that time in UTC, `<` is received; other lines stay as they are. */
export function fixLog(...lines: string[]): string {
  const next = { '>': 1, '<': 1 };
  return fileOf(
    lines.map((line) => {
      const [, way, time, body] = /^([<>]) (\S+) (.*)$/.exec(line) ?? [];
      if (way !== '>' && way !== '<') return line;
      const [type, ...fields] = fieldsOf(body);
      const parties = way === '>' ? '49=DESK|56=VENUE' : '49=VENUE|56=DESK';
      return encodeFix([type, ...fieldsOf(`34=${next[way]++}|${parties}|52=20220315-${time}:00`), ...fields]);
    }),
  );
}
