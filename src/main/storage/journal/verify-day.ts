// Checks one file against itself: every link of its chain, and its seal.
import { isDeepStrictEqual } from 'node:util';
import type { Mode } from '../../../shared/desk/events';
import { messageOf } from '../../../shared/base/errors';
import type { DayVerdict, Fault, FaultKind } from '../../../shared/audit/records/verification';
import {
  extend,
  linkOf,
  sha256,
  startOfChain,
  withheldDigest,
  type ChainState,
  type DayHeader,
  type Link,
} from './chain';
import { DayFile } from './day-file';
import { changedPart, cutOff, diagnose, type Walked } from './diagnose';
import { DamagedJournalError } from './errors';
import type { DayPath } from './folder';
import { schemaFault } from './schema';
import { fingerprintOf, isSigned, readSeal, sealedHead, type StoredSeal } from './seal';

const LINKS_TO_A_TICK = 20_000;

export interface DayCheck {
  /** Heads to look out for, or the start of each. */
  heads?: readonly string[];
  /** What may be absent but for its digest, as in an evidence pack. */
  mayBeWithheld?(link: Link): boolean;
  /** Called often, so that a long check can be stopped. */
  tick?(): void;
}

export interface CheckedDay extends DayVerdict {
  header: DayHeader | null;
  /** Those of `heads` that the chain runs through. */
  headsFound: string[];
}

export function fault(kind: FaultKind, words: string): Fault {
  return { kind, entry: null, words };
}

export function brokenDay({ date, path }: DayPath, mode: Mode, found: Fault | null): CheckedDay {
  const unknown = { late: false, entries: 0, head: null, fingerprint: null, header: null };
  return { date, mode, path, state: 'broken', ...unknown, fault: found, remarks: [], headsFound: [] };
}

class DayVerifier {
  private readonly walked: Walked;
  private withheld = 0;

  constructor(
    private readonly file: DayFile,
    private readonly header: DayHeader,
    private readonly day: CheckedDay,
    private readonly check: DayCheck,
  ) {
    this.walked = { ...startOfChain(header), lastPart: 0 };
  }

  firstFault(): Fault | null {
    const seal = this.file.seal();
    this.day.fingerprint = fingerprintOf((seal ?? this.header).publicKey);
    const found =
      this.placeFault() ?? this.chainFault() ?? (seal && this.sealFault(seal)) ?? this.storeFault();
    if (found) return found;
    this.day.state = seal ? 'sealed' : 'unsealed';
    this.day.head = seal ? sealedHead(seal) : this.walked.head;
    this.pass(this.day.head);
    if (this.withheld > 0) this.day.remarks.push('its market data is withheld');
    return null;
  }

  private pass(head: string): void {
    for (const wanted of this.check.heads ?? [])
      if (head.startsWith(wanted)) this.day.headsFound.push(wanted);
  }

  private placeFault(): Fault | null {
    const { date, mode } = this.header;
    if (date === this.day.date && mode === this.day.mode) return null;
    return fault('misplaced', `the file says that it holds the ${mode} records of ${date}`);
  }

  private chainFault(): Fault | null {
    const { file, walked, day } = this;
    const marks = file.marks();
    this.pass(walked.head);
    for (const link of file.links()) {
      const before = { ...walked };
      extend(walked, link);
      if (linkOf(walked.head) !== link.link) return diagnose(file, before, link);
      this.pass(walked.head);
      day.entries += link.type === 'row' ? 1 : link.count;
      if (link.type !== 'row') walked.lastPart = link.id;
      if ((walked.rows + walked.lastPart) % LINKS_TO_A_TICK === 0) this.check.tick?.();
      const found = this.dataFault(link) ?? this.markFault(marks);
      if (found) return found;
    }
    // A mark is written with its row, so one that is left over has outlived it.
    return marks.length > 0 ? cutOff(file, walked) : null;
  }

  /** Readers trust the marks, so they must agree with the chain. */
  private markFault(marks: ChainState[]): Fault | null {
    const mark = marks.at(-1);
    if (!mark || mark.lastRow > this.walked.lastRow) return null;
    marks.pop();
    if (isDeepStrictEqual({ ...mark, lastPart: this.walked.lastPart }, this.walked)) return null;
    return fault('rewritten', `the entries up to ${mark.lastRow}, or the mark after them, were rewritten`);
  }

  private dataFault(link: Link): Fault | null {
    if (link.type === 'row') {
      if (!withheldDigest(link)) return null;
      const entry = link.position;
      if (!this.check.mayBeWithheld?.(link))
        return { kind: 'removed', entry, words: `entry ${entry} was emptied` };
    } else {
      const data = this.file.blob(link.id);
      if (data) return sha256(data) === link.digest ? null : changedPart(link);
      if (!this.check.mayBeWithheld?.(link)) return changedPart(link, 'removed');
    }
    this.withheld++;
    return null;
  }

  private sealFault(stored: StoredSeal): Fault | null {
    if (!isSigned(stored)) return fault('signature', 'the signature does not match the seal');
    const seal = readSeal(stored);
    const { walked, header } = this;
    this.day.late = seal.late;
    if (walked.rows < seal.rows && walked.lastRow < seal.lastRow) return cutOff(this.file, walked);
    if (walked.lastRow > seal.lastRow)
      return fault('rewritten', `entries were added after the seal, which ends at entry ${seal.lastRow}`);
    if (walked.lastPart < seal.blocks + seal.attachments)
      return fault('cutOff', `the market data or summaries after part ${walked.lastPart} were cut off`);
    if (walked.head !== seal.head)
      return fault('rewritten', 'the chain was rewritten: it does not end at the head that was sealed');
    if (stored.publicKey !== header.publicKey)
      this.day.remarks.push(`it was opened with another key, ${fingerprintOf(header.publicKey)}`);
    return null;
  }

  /** A search goes by the indexes and `sqlite3` by the view, and the chain covers neither. */
  private storeFault(): Fault | null {
    const { db } = this.file;
    const finding = db.pragma('integrity_check(1)', { simple: true }) as string;
    const words = finding === 'ok' ? schemaFault(db) : finding.replaceAll('\n', ' ');
    return words === null ? null : fault('damaged', words);
  }
}

/** Throws only where the file cannot be judged, as when a newer version wrote it. */
export function verifyDay(place: DayPath, mode: Mode, check: DayCheck = {}): CheckedDay {
  const day = brokenDay(place, mode, null);
  try {
    day.fault = DayFile.read(place.path, (file) => {
      day.header = file.header();
      return new DayVerifier(file, day.header, day, check).firstFault();
    });
  } catch (error) {
    if (!(error instanceof DamagedJournalError)) throw error;
    day.fault = fault('damaged', `the file${messageOf(error).slice(place.path.length)}`);
  }
  return day;
}
