// All that a third party needs to judge one disputed day, and nothing of any other day.
import { createHash } from 'node:crypto';
import { createReadStream, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import { formatUtc } from '../../../shared/market/time';
import { partOf, type Progress } from '../../base/job';
import { copyDatabase } from '../../storage/journal/copy';
import { dayPath } from '../../storage/journal/folder';
import { copyWithoutMarketData } from '../../storage/journal/withhold';
import { VERSION } from '../../base/paths';
import { RecordSet } from '../../storage/records/record-set';
import { releaseMarketData, requireSealed, type Officer } from '../review/review-journal';
import { faultsInWords } from './checked-words';
import { complianceReport } from './compliance';
import {
  asJson,
  derivedFiles,
  FACTS,
  MANIFEST,
  PACK_FORMAT,
  workstationDir,
  type Manifest,
} from './evidence-files';
import { laterFacts, PACK_LOG, packLogOf } from './pack-facts';
import { whole, writeReport, writeWhole } from './output';

interface PackRequest {
  date: IsoDate;
  /** A folder that does not exist yet. */
  path: string;
  officer: Officer;
  /** With a reason, which is recorded, the venue's market data goes into the pack. */
  marketDataReason?: string | undefined;
  onProgress?: Progress;
}

const README = `This is the evidence for one trading day, made by Bestfive.

report.pdf        the day's compliance report
figures.json      its figures
intervals.csv     each instrument's day, moment by moment: which stretches counted, and why others did not;
                  scheme-intervals.csv has the same under every scheme
quotes.csv        every state of the firm's quotes, as the venue confirmed it, in UTC
venue-report.csv  the venue's caps and figures
exemptions.csv    the exemptions that the venue accepted
entries.jsonl     the journal's entries, without market data
seals.json        each workstation's signed seal (Ed25519), key fingerprint and chain head
later-facts.json  facts about the day that were recorded on other days; this day's seal does not cover them
firm-log.json     the firm log's facts about the day, and of each other fact a digest, which proves the chain
workstation-N/    the sealed day itself, as an SQLite file
evidence.json     the SHA-256 of each file, and whether market data is included

To check it:  bestfive verify THIS-FOLDER --key FINGERPRINT --head HEAD

That checks the chain and the seal, and works the figures out again from the entries. Take the fingerprint and
the head from a report or a note that reached you apart from this pack: the pack cannot vouch for its own key.
`;

/** Paths within the pack, with forward slashes on every system. */
export function filesIn(pack: string, folder = ''): string[] {
  return readdirSync(join(pack, folder), { withFileTypes: true })
    .flatMap((entry) =>
      entry.isDirectory() ? filesIn(pack, `${folder}${entry.name}/`) : [folder + entry.name],
    )
    .sort();
}

export async function digestOf(chunks: Iterable<string> | AsyncIterable<Buffer>): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest('hex');
}

/** Returns the folder of each workstation. */
async function copyDay(
  records: RecordSet,
  { date, marketDataReason }: PackRequest,
  pack: string,
): Promise<string[]> {
  const folders: string[] = [];
  for (const file of records.tradingFilesOn(date)) {
    const folder = join(pack, workstationDir(folders.length + 1));
    const target = dayPath(folder, records.mode, date);
    mkdirSync(dirname(target), { recursive: true });
    await (marketDataReason ? copyDatabase : copyWithoutMarketData)(file.path, target);
    folders.push(folder);
  }
  return folders;
}

async function fillPack(records: RecordSet, request: PackRequest, pack: string): Promise<void> {
  const { date, officer, marketDataReason: reason, onProgress } = request;
  const folders = await copyDay(records, request, pack);
  const [facts, log] = [laterFacts(records, date), packLogOf(records, date)];
  const derived = derivedFiles(new RecordSet(folders, records.mode, facts, { facts: log.facts }), date);
  const contents = [
    ...derived,
    [FACTS, asJson(facts)],
    [PACK_LOG, asJson(log)],
    ['README.txt', [README]],
  ] as const;
  for (const [index, [name, chunks]] of contents.entries()) {
    partOf(onProgress, 0.3, 0.7)(index, contents.length);
    await writeWhole(join(pack, name), chunks);
  }
  const period = { from: date, to: date, nowUs: officer.nowUs, onProgress: partOf(onProgress, 0.7, 1) };
  // The review and the officers' notes are the firm's own, and stay out.
  const report = await complianceReport(records, { ...period, officerDirs: [], withoutReview: true });
  await writeReport(report, join(pack, 'report.pdf'));
  for (const fault of faultsInWords(report)) records.warnings.add(fault);
  const files: Manifest['files'] = {};
  for (const name of filesIn(pack)) files[name] = await digestOf(createReadStream(join(pack, name)));
  const made = { producedBy: `Bestfive ${VERSION}`, producedAt: formatUtc(officer.nowUs) };
  const marketData = reason ? { officer: officer.name, reason } : null;
  const manifest: Manifest = {
    format: PACK_FORMAT,
    date,
    mode: records.mode,
    ...made,
    workstations: folders.length,
    marketData,
    files,
  };
  await writeWhole(join(pack, MANIFEST), asJson(manifest));
}

export async function writeEvidencePack(records: RecordSet, request: PackRequest): Promise<void> {
  const { date, path, officer, marketDataReason: text } = request;
  if (existsSync(path)) throw new InputError(`${path} exists already. Name a new folder for the pack`);
  requireSealed(records, date, partOf(request.onProgress, 0, 0.2));
  if (text !== undefined)
    await releaseMarketData(records, officer, { date, to: date, text, what: 'evidence pack' });
  await whole(path, (draft) => fillPack(records, request, draft));
}
