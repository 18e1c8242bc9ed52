import type { FileOptions, TimeZone } from '../../../shared/compliance/imports/options';
import type { IsoDate } from '../../../shared/market/dates';
import type { RuleLibrary } from '../../../shared/rulebook/day-rules';
import type { FixLogObserver } from './log-rows';

export interface ReadOptions extends FileOptions {
  /** What messages call the file, where that is not its path. */
  name?: string;
  /** Takes a sentence on anything that was left out or assumed. */
  onNote?(note: string): void;
  onProgress?(share: number): void;
  /** Takes every byte of the files, in order. What it is given is what is read, even of a file that is growing. */
  onBytes?(bytes: Uint8Array): void;
  /** Why a row may not be about this day, or null. */
  dayFault?(date: IsoDate): string | null;
  /** For a heading that leaves the zone in doubt, where `timeZone` is not to hold for every time. */
  zoneInDoubt?: TimeZone | undefined;
  /** The rules that give a row's units and times their meaning. */
  library?: RuleLibrary;
  fixObserver?: FixLogObserver;
}

/** Files one after another in an open file, as the dialog sends them. */
export interface Bundle {
  fd: number;
  parts: readonly { name: string; bytes: number }[];
}

/** The path of a file or a folder, several of them, or what the caller keeps open. */
export type FileRef = string | readonly string[] | number | Bundle;

/** An open file that can be read more than once. */
export interface Source {
  name: string;
  /** Infinite for a pipe or a packed file, until a read has met its end. */
  readonly size: number;
  options: ReadOptions;
  /** `into` spares a long file a new buffer for each read. */
  read(position: number, length: number, into?: Buffer): Buffer;
}

export function startsWith(source: Source, mark: string): boolean {
  return source.read(0, mark.length).toString('latin1') === mark;
}

/** Reads as far as the end, if that is not yet known. */
export function wholeSize(source: Source): number {
  source.read(Number.MAX_SAFE_INTEGER, 0);
  return source.size;
}

export function* chunksOf(source: Source, chunkBytes: number, from = 0, to = Infinity): Generator<Buffer> {
  for (let at = from; at < to;) {
    const chunk = source.read(at, Math.min(chunkBytes, to - at));
    if (chunk.length === 0) return;
    at += chunk.length;
    yield chunk;
  }
}

export function note(source: Pick<Source, 'name' | 'options'>, text: string): void {
  source.options.onNote?.(`${source.name}: ${text}.`);
}
