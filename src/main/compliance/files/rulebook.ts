import { existsSync } from 'node:fs';
import { groupBy } from '../../../shared/base/collections';
import { InputError } from '../../../shared/base/errors';
import { byStart } from '../../../shared/rulebook/day-rules';
import { sharedClassFault } from '../../../shared/rulebook/faults';
import { parseRulebook } from '../../../shared/rulebook/file';
import { SHIPPED_RULEBOOKS } from '../../../shared/rulebook/older-rulebooks';
import type { Rulebook } from '../../../shared/rulebook/schema';
import { linesOf } from './lines';
import { withSource } from './open';
import type { FileRef, ReadOptions } from './source';

const MAX_RULEBOOK_BYTES = 1_000_000;

/** A built-in rulebook by its id, or a JSON file of the same form. */
export function readRulebook(idOrPath: string): Rulebook {
  const known = SHIPPED_RULEBOOKS.find(({ id }) => id === idOrPath);
  if (known) return known;
  if (!existsSync(idOrPath)) {
    const ids = SHIPPED_RULEBOOKS.map(({ id }) => id).join(', ');
    throw new InputError(`"${idOrPath}" is neither a file nor one of the rulebooks ${ids}`);
  }
  return readRulebookFile(idOrPath);
}

export function readRulebookFile(file: FileRef, options: ReadOptions = {}): Rulebook {
  return withSource(file, options, (source) => {
    if (source.size > MAX_RULEBOOK_BYTES) throw new InputError('a rulebook may have at most 1 MB');
    return parseRulebook([...linesOf(source)].join('\n'));
  });
}

/** What `--rulebook` names, earliest first. */
export function readRulebooks(idsOrPaths: readonly string[] = []): Rulebook[] {
  const rulebooks = byStart([...new Set(idsOrPaths)].map(readRulebook));
  const shared = sharedClassFault(rulebooks);
  if (shared) throw new InputError(shared);
  for (const [first, second] of groupBy(rulebooks, (it) => `${it.market} ${it.validFrom}`).values()) {
    if (second)
      throw new InputError(
        `${first.id} and ${second.id} are both for the market ${first.market} from ${first.validFrom}, and a market has one rulebook at a time`,
      );
  }
  return rulebooks;
}
