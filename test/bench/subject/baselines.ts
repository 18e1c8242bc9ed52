// The least that could do each job: no checks and no state.
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import { WebSocket } from 'ws';
import { sha256 } from '../../../src/main/storage/journal/chain';
import { openDatabase, withDatabase } from '../../../src/main/storage/journal/driver';
import { timed } from './timed';

const CHUNK_BYTES = 1024 * 1024;

/** The lines of a megabyte at a time. */
function* linesOf(path: string) {
  const [fd, chunk] = [openSync(path, 'r'), Buffer.alloc(CHUNK_BYTES)];
  for (let rest = '', size: number; (size = readSync(fd, chunk)) > 0;) {
    const lines = (rest + chunk.toString('utf8', 0, size)).split('\n');
    rest = lines.pop();
    yield lines;
  }
  closeSync(fd);
}

/** As durable as the journal, with one column and no index. Returns what commits a batch. */
function bareStore(path: string) {
  const db = openDatabase(path);
  for (const pragma of ['journal_mode = WAL', 'synchronous = FULL', 'fullfsync = ON']) db.pragma(pragma);
  db.exec('CREATE TABLE messages (body TEXT)');
  const insert = db.prepare('INSERT INTO messages VALUES (?)');
  return db.transaction((messages: string[]) => messages.forEach((message) => insert.run(message)));
}

/** Only the inserts are timed: not reading the frames, nor cutting them into messages. */
export async function bareInserts(framePaths: string[], path: string) {
  const commit = bareStore(path);
  const total = { messages: 0, ms: 0 };
  for (const framePath of framePaths) {
    for (const frames of linesOf(framePath)) {
      const messages = frames.flatMap((frame) => frame.split('{"kind"').slice(1));
      total.ms += (await timed(() => commit(messages))).ms;
      total.messages += messages.length;
    }
  }
  return total;
}

export function parseJsonLines(path: string) {
  return timed(() => {
    let events = 0;
    for (const lines of linesOf(path)) for (const line of lines) if (JSON.parse(line).kind) events++;
    return events;
  });
}

/** One SHA-256 for each row, which SQLite joins into one text, and for each block or attachment as it is stored. */
export function readAndHash(path: string) {
  const rows = "SELECT concat_ws(',', position, form, venue_us, local_us, ref, fields) FROM entries";
  return timed(() =>
    withDatabase(openDatabase(path, { readonly: true }), (db) => {
      for (const sql of [rows, 'SELECT data FROM blobs'])
        for (const content of db.prepare<[], string | Buffer>(sql).pluck().iterate()) sha256(content);
    }),
  );
}

export function hashFile(path: string) {
  return timed(async () => {
    const hash = createHash('sha256');
    for await (const chunk of createReadStream(path, { highWaterMark: CHUNK_BYTES })) hash.update(chunk);
    return hash.digest('hex');
  });
}

let bare: { commit(messages: string[]): void; socket: WebSocket };

export async function openBare(path: string, url: string) {
  bare = { commit: bareStore(path), socket: new WebSocket(`${url}/bare`) };
  await once(bare.socket, 'open');
}

/** Milliseconds. */
export function bareCommand(text: string) {
  const startMs = performance.now();
  bare.commit([text]);
  bare.socket.send(text);
  return performance.now() - startMs;
}
