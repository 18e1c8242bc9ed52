// Checks an evidence pack with nothing but the pack: its files, its chains, and that its figures follow from them.
import { createReadStream, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../../../shared/base/errors';
import { checkedJson } from '../../../shared/protocol/parse';
import type { Verification } from '../../../shared/audit/records/verification';
import { checkDays, conclude, type Anchors } from '../../storage/journal/verify';
import { mayBeWithheld } from '../../storage/journal/withhold';
import { RecordSet, type FiledFact } from '../../storage/records/record-set';
import { VERSION } from '../../base/paths';
import {
  asJson,
  derivedFiles,
  FACTS,
  MANIFEST,
  manifestSchema,
  workstationDir,
  PACK_FORMAT,
  type Manifest,
} from './evidence-files';
import { digestOf, filesIn } from './evidence-pack';
import { checkPackLog, laterFacts, PACK_LOG, packLogSchema } from './pack-facts';

/** What a file manager leaves in a folder that was opened. */
const LITTER = /(^|\/)(\.DS_Store|Thumbs\.db|desktop\.ini)$/;

export function isPack(folder: string): boolean {
  return existsSync(join(folder, MANIFEST));
}

async function fileFaults(pack: string, { files }: Manifest): Promise<string[]> {
  const present = filesIn(pack).filter((name) => name !== MANIFEST && !LITTER.test(name));
  const faults = Object.keys(files)
    .filter((name) => !present.includes(name))
    .map((name) => `${name} is missing.`);
  for (const name of present) {
    if (!(name in files)) faults.push(`${name} is no part of the pack.`);
    else if (files[name] !== (await digestOf(createReadStream(join(pack, name)))))
      faults.push(`${name} was changed.`);
  }
  return faults;
}

async function checkFigures(
  pack: string,
  manifest: Manifest,
  folders: string[],
  found: Verification,
): Promise<void> {
  const facts = JSON.parse(readFileSync(join(pack, FACTS), 'utf8')) as FiledFact[];
  const other =
    manifest.producedBy === `Bestfive ${VERSION}`
      ? ''
      : ` (${manifest.producedBy} made it; this is ${VERSION})`;
  // A pack of the first release has no firm log, and its later facts stand in.
  const log =
    PACK_LOG in manifest.files
      ? checkedJson(packLogSchema, readFileSync(join(pack, PACK_LOG), 'utf8'))
      : null;
  const records = new RecordSet(folders, manifest.mode, facts, { facts: log?.facts });
  const { faults, unsealed } = checkPackLog(log ?? { facts: [], chains: [] }, records, manifest.date);
  found.faults.push(...faults);
  const derived = derivedFiles(records, manifest.date, manifest.format);
  if (log) derived.set(FACTS, asJson(laterFacts(records, manifest.date)));
  for (const [name, chunks] of derived)
    if (manifest.files[name] !== (await digestOf(chunks)))
      found.faults.push(`${name} does not follow from the sealed entries${other}.`);
  if (facts.length > 0)
    found.remarks.push(
      `${FACTS} holds ${facts.length} from other days' records. The figures use them, but this seal does not cover them.`,
    );
  if (unsealed > 0)
    found.remarks.push(
      `This seal does not cover ${unsealed} of the facts in ${PACK_LOG}; only that log's head does.`,
    );
  for (const { head, digests } of log?.chains ?? [])
    if (digests.length > 0) found.remarks.push(`${PACK_LOG} is from the firm log with the head ${head}.`);
  if (found.faults.length === 0)
    found.remarks.unshift(
      'The figures, intervals and quotes were worked out again from the sealed entries, and agree.',
    );
}

export async function verifyPack(pack: string, anchors: Anchors = {}): Promise<Verification> {
  let manifest: Manifest;
  try {
    manifest = checkedJson(manifestSchema, readFileSync(join(pack, MANIFEST), 'utf8'));
  } catch (error) {
    return {
      ok: false,
      days: [],
      logs: [],
      faults: [`${MANIFEST} cannot be read: ${messageOf(error)}`],
      remarks: [],
    };
  }
  if (manifest.format > PACK_FORMAT)
    throw new InputError(`${pack} was made by a newer Bestfive. Update to check it`);
  const { date, mode } = manifest;
  const folders = Array.from({ length: manifest.workstations }, (_, index) =>
    join(pack, workstationDir(index + 1)),
  );
  const withheld = manifest.marketData ? {} : { mayBeWithheld };
  const faults = await fileFaults(pack, manifest);
  const days = folders.flatMap((folder) =>
    checkDays(folder, mode, { ...anchors, ...withheld, from: date, to: date }),
  );
  const found = conclude(days, anchors);
  found.faults.push(...faults);
  if (days.length < folders.length || days.some((day) => day.state === 'unsealed'))
    found.faults.push(`The pack lacks a sealed day for ${date}.`);
  try {
    if (found.ok && found.faults.length === 0) await checkFigures(pack, manifest, folders, found);
  } catch (error) {
    // The later facts come from outside, and may be anything.
    found.faults.push(`The figures cannot be worked out again: ${messageOf(error)}`);
  }
  return { ...found, ok: found.ok && found.faults.length === 0 };
}
