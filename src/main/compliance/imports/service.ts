// Takes files from the import dialog, and records each whole or not at all.
import { randomUUID } from 'node:crypto';
import {
  beginImport,
  checkImport,
  confirmImport,
  discardImport,
  importTopic,
  MAX_IMPORT_BYTES,
  sendImportChunk,
  withdrawImport,
} from '../../../shared/compliance/imports/api';
import type { InstrumentList } from '../../../shared/market/instrument';
import type { Draft } from '../../../shared/audit/firm-log/fact';
import { InputError } from '../../../shared/base/errors';
import type { RuleLibrary } from '../../../shared/rulebook/day-rules';
import { runJob } from '../../base/job';
import type { Core } from '../../core/core';
import type { CheckedFile } from './check';
import { writeJob } from './job';
import { earlierImportNotes, withdraw } from './list';
import { fileOfChange, recordedWords, recordImport, type ImportedFile } from './record';
import { scopeOf } from './scope';
import { Upload } from './upload';

const MAX_OPEN_IMPORTS = 8;

export class Imports {
  /** Lists that were read from a file, and wait to be previewed and adopted as a change to the rules. */
  waiting: { lists: InstrumentList[]; file: ImportedFile } | null = null;
  private readonly open = new Map<string, { upload: Upload; forget(): void }>();

  constructor(
    private readonly core: Core,
    library: () => RuleLibrary,
  ) {
    const { registry, mode, clock, firmLog: log } = core;
    registry.act(withdrawImport, ({ id, reason }) => void withdraw(log, core.author, id, reason));
    const view = (_: unknown, id: string): Upload['view'] | null => this.open.get(id)?.upload.view ?? null;
    registry.publish(importTopic, { view, revision: view });
    registry.act(beginImport, ({ kind, name, bytes, parts }, { client }) => {
      if (bytes > MAX_IMPORT_BYTES)
        throw new InputError(`A file may have at most ${MAX_IMPORT_BYTES / 1e9} GB`);
      if (parts && parts.reduce((all, part) => all + part.bytes, 0) !== bytes)
        throw new InputError('The files do not add up to the length that was stated');
      if (this.open.size >= MAX_OPEN_IMPORTS)
        throw new InputError('Too many imports are open; close one first');
      const id = randomUUID();
      const upload = new Upload(kind, name, bytes, parts);
      this.open.set(id, { upload, forget: client.closed.on(() => void this.discard(id)) });
      return id;
    });
    registry.act(sendImportChunk, ({ id, offset, base64 }) =>
      this.uploadOf(id).take(offset, Buffer.from(base64, 'base64')),
    );
    registry.act(checkImport, ({ id, options }) => {
      const scope = scopeOf(library(), log.facts.limits, mode, core.desk, clock.wallUs());
      return this.uploadOf(id).check(options, scope, (file) => earlierImportNotes(log.facts, file));
    });
    registry.act(confirmImport, async ({ id }) => {
      const done = await this.uploadOf(id).confirm((checked) => this.record(checked));
      await this.discard(id);
      return done;
    });
    registry.serve(discardImport, ({ id }) => this.discard(id));
    core.onClose(() => Promise.all([...this.open.keys()].map((id) => this.discard(id))));
  }

  /** A list or a rulebook goes on record as an import, so that it can be withdrawn like one. */
  recordChange(fact: Draft<'ruleChange'>): void {
    const { firmLog, author } = this.core;
    const file = fileOfChange(fact.body.change, this.waiting?.file);
    if (file) recordImport(firmLog, author, file, [fact]);
    else firmLog.append(author, fact);
    if (file?.type === 'instruments') this.waiting = null;
  }

  private async record({ file, content }: CheckedFile): Promise<string> {
    if (content.type === 'instruments') {
      this.waiting = { lists: content.lists, file };
      return 'The list is read. It applies once you have previewed and recorded it.';
    }
    const { dataDir, mode, author, firmLog } = this.core;
    const recorded = await runJob(writeJob, { dataDir, mode, author, file, content });
    firmLog.refresh();
    return recordedWords(file, recorded);
  }

  private uploadOf(id: string): Upload {
    const upload = this.open.get(id)?.upload;
    if (!upload) throw new InputError('The import is no longer open; pick the file again');
    return upload;
  }

  private async discard(id: string): Promise<void> {
    const entry = this.open.get(id);
    this.open.delete(id);
    entry?.forget();
    await entry?.upload.close();
  }
}
