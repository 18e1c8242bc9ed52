// Sends a file to the core in chunks, and has it checked again whenever the options change.
import { useEffect, useState } from 'react';
import {
  beginImport,
  checkImport,
  discardImport,
  IMPORT_CHUNK_BYTES,
  importTopic,
  sendImportChunk,
  type ImportKind,
  type ImportView,
} from '../../../../shared/compliance/imports/api';
import { messageOf } from '../../../../shared/base/errors';
import type { FileOptions } from '../../../../shared/compliance/imports/options';
import { act, call, useTopic } from '../../../shell';
import { toBase64 } from '../../../ui';

export interface Import {
  /** Null until the whole file has arrived. */
  id: string | null;
  sentShare: number;
  /** A failure to send or check, as opposed to a fault in the file. */
  error: string | null;
  view: ImportView | null | undefined;
}

async function send(
  id: string,
  file: Blob,
  signal: AbortSignal,
  onSent: (share: number) => void,
): Promise<void> {
  for (let offset = 0; offset < file.size; offset += IMPORT_CHUNK_BYTES) {
    const base64 = await toBase64(file.slice(offset, offset + IMPORT_CHUNK_BYTES));
    if (signal.aborted) return;
    await call(sendImportChunk, { id, offset, base64 });
    onSent(Math.floor((offset / file.size) * 100) / 100);
  }
}

export function nameOfAll([first, ...others]: readonly File[]): string {
  const more = others.length === 1 ? ' and 1 more file' : ` and ${others.length} more files`;
  return `${first?.name}${others.length > 0 ? more : ''}`;
}

/** For one choice of files: give the component that uses it a new key for another. */
export function useImport(kind: ImportKind, files: readonly File[], options: FileOptions): Import {
  const [id, setId] = useState<string | null>(null);
  const [sentShare, setSentShare] = useState(0);
  const [error, setError] = useState<string | null>(null);

  useEffect(() => {
    const stopping = new AbortController();
    const { signal } = stopping;
    async function upload(): Promise<void> {
      const file = new Blob([...files]);
      const parts = files.map(({ name, size }) => ({ name, bytes: size }));
      const opened = await call(beginImport, { kind, name: nameOfAll(files), bytes: file.size, parts });
      const discard = (): void => void act(discardImport, { id: opened });
      if (signal.aborted) return discard();
      signal.addEventListener('abort', discard);
      await send(opened, file, signal, setSentShare);
      if (!signal.aborted) setId(opened);
    }
    upload().catch((failure: unknown) => signal.aborted || setError(messageOf(failure)));
    return () => stopping.abort();
  }, [kind, files]);

  useEffect(() => {
    if (id === null) return;
    call(checkImport, { id, options }).then(
      () => setError(null),
      (failure: unknown) => setError(messageOf(failure)),
    );
  }, [id, options]);

  return { id, sentShare, error, view: useTopic(importTopic, id) };
}
