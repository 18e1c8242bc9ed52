// What only grows through a day is kept as bytes: as objects it would be most of the work of collecting garbage, of
// restoring a desk and of sending one to another thread.

export interface ByteLog {
  bytes: Uint8Array;
  length: number;
}

export function newByteLog(): ByteLog {
  return { bytes: new Uint8Array(0), length: 0 };
}

/** For `count` more bytes. Those that are written stay as they are in the old buffer, where a snapshot may hold them. */
export function makeRoom(log: ByteLog, count: number): void {
  if (log.length + count <= log.bytes.length) return;
  const larger = new Uint8Array(Math.ceil(log.length * 1.25) + count + 256);
  larger.set(log.bytes.subarray(0, log.length));
  log.bytes = larger;
}

export function appendBytes(log: ByteLog, bytes: Uint8Array): void {
  makeRoom(log, bytes.length);
  log.bytes.set(bytes, log.length);
  log.length += bytes.length;
}
