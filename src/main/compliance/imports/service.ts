// Takes files from the import dialog, and hands each to the feature that asked for its kind, whole or not at all.
import { randomUUID } from 'node:crypto';
import {
  beginImport,
  checkImport,
  confirmImport,
  discardImport,
  importTopic,
  MAX_IMPORT_BYTES,
  sendImportChunk,
  type ImportKind,
} from '../../../shared/compliance/imports/api';
import { InputError } from '../../../shared/base/errors';
import { BUILT_IN_RULES, type RuleLibrary } from '../../../shared/rulebook/day-rules';
import type { Station } from '../../core/station';
import { Upload, type Apply, type Imported } from './upload';

export interface ImportHandler<Kind extends ImportKind> {
  /** Answers with a sentence for the user, or throws an `InputError` to refuse. */
  apply: Apply<Imported[Kind]>;
  /** What a quote log is checked against. */
  library?(): RuleLibrary;
}

const MAX_OPEN_IMPORTS = 8;

export class Imports {
  private readonly handlers = new Map<ImportKind, ImportHandler<ImportKind>>();
  private readonly open = new Map<string, { upload: Upload; forget(): void }>();

  constructor(station: Station) {
    const { registry } = station;
    const view = (_: unknown, id: string): Upload['view'] | null => this.open.get(id)?.upload.view ?? null;
    registry.publish(importTopic, { view, revision: view });
    registry.act(beginImport, ({ kind, name, bytes }, { client }) => {
      this.handlerOf(kind);
      if (bytes > MAX_IMPORT_BYTES)
        throw new InputError(`A file may have at most ${MAX_IMPORT_BYTES / 1e9} GB`);
      if (this.open.size >= MAX_OPEN_IMPORTS)
        throw new InputError('Too many imports are open; close one first');
      const id = randomUUID();
      const upload = new Upload(kind, name, bytes);
      this.open.set(id, { upload, forget: client.closed.on(() => void this.discard(id)) });
      return id;
    });
    registry.act(sendImportChunk, ({ id, offset, base64 }) =>
      this.uploadOf(id).take(offset, Buffer.from(base64, 'base64')),
    );
    registry.act(checkImport, ({ id, options }) => {
      const upload = this.uploadOf(id);
      return upload.check(options, this.handlerOf(upload.kind).library?.() ?? BUILT_IN_RULES);
    });
    registry.act(confirmImport, async ({ id }) => {
      const upload = this.uploadOf(id);
      const done = await upload.confirm(this.handlerOf(upload.kind).apply);
      await this.discard(id);
      return done;
    });
    registry.serve(discardImport, ({ id }) => this.discard(id));
    station.onClose(() => Promise.all([...this.open.keys()].map((id) => this.discard(id))));
  }

  handle<Kind extends ImportKind>(kind: Kind, handler: ImportHandler<Kind>): void {
    this.handlers.set(kind, handler as ImportHandler<ImportKind>);
  }

  private handlerOf(kind: ImportKind): ImportHandler<ImportKind> {
    const handler = this.handlers.get(kind);
    if (!handler) throw new InputError('Such a file cannot be imported here');
    return handler;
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
