import { existsSync } from 'node:fs';
import { InputError, messageOf } from '../../../shared/base/errors';
import { BUILT_IN_RULES } from '../../../shared/rulebook/day-rules';
import { OLDER_RULEBOOKS } from '../../../shared/rulebook/older-rulebooks';
import { rulebookSchema, type Rulebook } from '../../../shared/rulebook/schema';
import { linesOf } from './lines';
import { withSource, type FileRef, type ReadOptions } from './source';

const MAX_RULEBOOK_BYTES = 1_000_000;
const KNOWN = [...BUILT_IN_RULES.rulebooks, ...OLDER_RULEBOOKS.map(({ rulebook }) => rulebook)];

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const line = position && ` on line ${text.slice(0, Number(position)).split('\n').length}`;
    throw new InputError(`this is not JSON${line ?? ''}: ${messageOf(error)}`);
  }
}

/** A built-in rulebook by its id, or a JSON file of the same form. */
export function readRulebook(idOrPath: string): Rulebook {
  const known = KNOWN.find(({ id }) => id === idOrPath);
  if (known) return known;
  if (!existsSync(idOrPath)) {
    const ids = KNOWN.map(({ id }) => id).join(', ');
    throw new InputError(`"${idOrPath}" is neither a file nor one of the rulebooks ${ids}`);
  }
  return readRulebookFile(idOrPath);
}

export function readRulebookFile(file: FileRef, options: ReadOptions = {}): Rulebook {
  return withSource(file, options, (source) => {
    if (source.size > MAX_RULEBOOK_BYTES) throw new InputError('a rulebook may have at most 1 MB');
    const parsed = rulebookSchema.safeParse(parseJson([...linesOf(source)].join('\n')));
    if (parsed.success) return parsed.data;
    const faults = parsed.error.issues
      .slice(0, 5)
      .map(({ path, message }) => `${path.join('.')}: ${message}`);
    throw new InputError(`this is not a valid rulebook: ${faults.join('; ')}`);
  });
}
