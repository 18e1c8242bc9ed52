import { readFileSync } from 'node:fs';
import { InvalidArgumentError, Option } from 'commander';
import { z } from 'zod';
import { messageOf } from '../../../shared/base/errors';
import { tagMapSchema, type TagMap } from '../../../shared/protocol/fix/dialect';
import { checked } from '../../../shared/protocol/parse';
import { utf16Of } from '../../compliance/files/lines';

const profileSchema = z.object({ tags: tagMapSchema });

/** From what `fix-check --json` prints, or from a connection profile. */
function readTags(path: string): TagMap {
  try {
    // Windows PowerShell writes redirected output in UTF-16.
    const bytes = readFileSync(path);
    const json: unknown = JSON.parse(new TextDecoder(utf16Of(bytes) ?? 'utf-8').decode(bytes));
    const profile = typeof json === 'object' && json !== null && 'profile' in json ? json.profile : json;
    return checked(profileSchema, profile).tags;
  } catch (error) {
    throw new InvalidArgumentError(`Expected the output of fix-check --json: ${messageOf(error)}.`);
  }
}

export function fixTagsOption(): Option {
  const words = "a FIX log's instrument codes, units and flag, as fix-check --json proposes them";
  return new Option('--fix-tags <file>', words).argParser(readTags);
}
