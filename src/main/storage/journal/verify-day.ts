// Checks one file against itself: its layout, every link of its chain, its seal, and that it holds nothing else.
import { createPublicKey } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Mode } from '../../../shared/desk/events';
import { messageOf } from '../../../shared/base/errors';
import type { DayVerification, Fault, FaultKind } from '../../../shared/audit/records/verification';
import {
  extend,
  headAfter,
  headAfterRow,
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
import { pageFault } from './layout';
import { DAY_LAYOUT } from './schema';
import { fingerprintOf, isSigned, readSeal, sealedHead, type Seal, type StoredSeal } from './seal';

const LINKS_TO_A_TICK = 20_000;

const UNCHAINED = {
  form: 'SELECT id FROM forms WHERE NOT EXISTS (SELECT 1 FROM entries WHERE form = forms.id)',
  blob: 'SELECT id FROM blobs WHERE id NOT IN (SELECT id FROM parts)',
};

export interface DayCheck {
  /** Heads to look out for, or the start of each. */
  heads?: readonly string[];
  /** What may be absent but for its digest, as in an evidence pack. */
  mayBeWithheld?(link: Link): boolean;
  /** Called often, so that a long check can be stopped. */
  tick?(): void;
}

export interface CheckedDay extends DayVerification {
  header: DayHeader | null;
  /** Null unless its signature holds. */
  seal: Seal | null;
  /** Those of `heads` that the chain runs through. */
  headsFound: string[];
}

export function fault(kind: FaultKind, words: string): Fault {
  return { kind, entry: null, words };
}

export function brokenDay({ date, path }: DayPath, mode: Mode, found: Fault | null): CheckedDay {
  const unknown = { late: false, entries: 0, head: null, fingerprint: null, header: null, seal: null };
  return { date, mode, path, state: 'broken', ...unknown, fault: found, remarks: [], headsFound: [] };
}

/** Base64 and DER both have many spellings of one value, and each would give the day another head. */
function isCanonical({ publicKey, signature }: StoredSeal): boolean {
  const key = createPublicKey({ key: Buffer.from(publicKey, 'base64'), type: 'spki', format: 'der' });
  return (
    key.export({ type: 'spki', format: 'der' }).toString('base64') === publicKey &&
    Buffer.from(signature, 'base64').toString('base64') === signature
  );
}

class DayVerifier {
  private readonly walked: Walked;
  private withheld = 0;
  private nextTick = LINKS_TO_A_TICK;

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
    if (DAY_LAYOUT.isUnguarded(this.file.db)) this.day.remarks.push('its append-only triggers were removed');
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
    const skip = (after: number, until: number): number =>
      this.skipSoundRows(after, Math.min(until, (marks.at(-1)?.lastRow ?? Infinity) - 1));
    for (const link of file.links(-Infinity, skip)) {
      // A row's other values enter its hash with their types.
      if (link.type === 'row' && typeof link.fields !== 'string') return this.faultAt(link);
      const head = headAfter(walked.head, link);
      if (linkOf(head) !== link.link) return this.faultAt(link);
      extend(walked, link, head);
      this.pass(walked.head);
      day.entries += link.type === 'row' ? 1 : link.count;
      if (link.type !== 'row') walked.lastPart = link.id;
      this.tick();
      const found = this.dataFault(link) ?? (link.type === 'row' ? this.markFault(marks) : null);
      if (found) return found;
    }
    // A mark is written with its row, so one that is left over has outlived it.
    return marks.length > 0 ? cutOff(file, walked) : null;
  }

  /** Nearly all rows need only their hash. It stops before any that needs more, and returns where it got to. */
  private skipSoundRows(after: number, until: number): number {
    const { file, walked } = this;
    const rowsBefore = walked.rows;
    for (const row of file.stampedRows(after, until)) {
      if (withheldDigest(row)) break;
      const head = headAfterRow(walked.head, row, row.stamp);
      if (linkOf(head) !== row.link) break;
      walked.head = head;
      walked.rows++;
      walked.lastRow = row.position;
      this.pass(head);
    }
    if (walked.rows === rowsBefore) return after;
    const latest = 'SELECT max(venue_us) FROM entries WHERE position > ? AND position <= ?';
    walked.highUs = Math.max(walked.highUs, file.number(latest, after, walked.lastRow) ?? 0);
    this.day.entries += walked.rows - rowsBefore;
    return walked.lastRow;
  }

  private tick(): void {
    const links = this.walked.rows + this.walked.lastPart;
    if (links < this.nextTick) return;
    this.nextTick = links + LINKS_TO_A_TICK;
    this.check.tick?.();
  }

  private faultAt(link: Link): Fault {
    const words = DAY_LAYOUT.fault(this.file.db);
    return words ? fault('damaged', words) : diagnose(this.file, this.walked, link);
  }

  /** Readers trust the marks, so they must agree with the chain. */
  private markFault(marks: ChainState[]): Fault | null {
    const mark = marks[marks.length - 1];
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
    if (!isSigned(stored) || !isCanonical(stored))
      return fault('signature', 'the signature does not match the seal');
    const seal = readSeal(stored);
    const { walked, header } = this;
    this.day.seal = seal;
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

  /** The chain reaches forms and blobs only through its links, but a reader can list them all. */
  private storeFault(): Fault | null {
    const { file } = this;
    const damage = pageFault(file.db);
    if (damage) return fault('damaged', damage);
    for (const [what, sql] of Object.entries(UNCHAINED)) {
      const id = file.number(sql);
      if (id !== undefined) return fault('rewritten', `${what} ${id} belongs to no entry of the chain`);
    }
    return null;
  }
}

/** Throws only where the file cannot be judged, as when a newer version wrote it. */
export function verifyDay(place: DayPath, mode: Mode, check: DayCheck = {}): CheckedDay {
  const day = brokenDay(place, mode, null);
  try {
    day.fault = DayFile.read(place.path, (file) => {
      const words = DAY_LAYOUT.fault(file.db, 'entries');
      if (words) return fault('damaged', words);
      day.header = file.header();
      return new DayVerifier(file, day.header, day, check).firstFault();
    });
  } catch (error) {
    if (!(error instanceof DamagedJournalError)) throw error;
    day.fault = fault('damaged', `the file${messageOf(error).slice(place.path.length)}`);
  }
  return day;
}
