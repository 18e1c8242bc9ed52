// FIX tag=value messages. Text holds one character for each byte (latin1), so lengths and checksums are exact.
import { InputError } from '../../base/errors';
import { formatUtc, type EpochUs } from '../../market/time';

export const SOH = '\x01';
export const BEGIN_STRINGS = { 'FIX.4.4': 'FIX.4.4', 'FIX.5.0SP2': 'FIXT.1.1' } as const;
export const MAX_FIX_MESSAGE_BYTES = 256 * 1024;

export type Field = readonly [tag: number, value: string];
/** A field with no value is left out. */
export type OptionalField = readonly [tag: number, value: string | number | null | undefined];

/** Each of these gives the length of the data field after it, which may hold any byte. */
const DATA_LENGTH_TAGS = new Set([
  90, 93, 95, 212, 348, 350, 352, 354, 356, 358, 360, 362, 364, 445, 618, 621, 1184, 1277, 1280, 1282, 1397,
  1401, 1403, 1468,
]);

/** SessionRejectReason (373). */
export const REJECT_REASONS = {
  invalidTag: 0,
  missing: 1,
  noValue: 4,
  outOfRange: 5,
  format: 6,
  compId: 9,
  sendingTime: 10,
  invalidType: 11,
  repeated: 13,
  groupCount: 16,
  other: 99,
} as const;

/** A fault that a Reject can name by its tag and reason. */
export class FieldError extends InputError {
  constructor(
    message: string,
    readonly tag: number | undefined,
    readonly reason: keyof typeof REJECT_REASONS,
  ) {
    super(message);
  }
}

/** The fields of a message, or of one entry of a repeating group, in the order in which they came. */
export class FixMessage {
  /** `emptyTags` came with no value, and are not among the fields. */
  constructor(
    readonly fields: readonly Field[],
    readonly emptyTags: readonly number[] = [],
  ) {}

  /** MsgType (35); empty for an entry of a group. */
  get type(): string {
    return this.get(35) ?? '';
  }

  /** The first value of the tag. */
  get(tag: number): string | undefined {
    for (const field of this.fields) if (field[0] === tag) return field[1];
    return undefined;
  }

  need(tag: number): string {
    const value = this.get(tag);
    if (value !== undefined) return value;
    throw this.emptyTags.includes(tag)
      ? new FieldError(`tag ${tag} has no value`, tag, 'noValue')
      : new FieldError(`tag ${tag} is missing`, tag, 'missing');
  }

  /** A count or a sequence number. */
  whole(tag: number): number {
    const value = this.need(tag);
    if (!/^\d{1,15}$/.test(value))
      throw new FieldError(`tag ${tag} is ${quoted(value)}, not a whole number`, tag, 'format');
    return Number(value);
  }

  time(tag: number): EpochUs | undefined {
    const value = this.get(tag);
    return value === undefined ? undefined : parseFixTime(value, tag);
  }

  /**
   * The entries of the group that `countTag` counts, each starting at the tag that follows the count.
   * Without a dictionary the end of the last entry is unknown, so it runs to the end of these fields.
   */
  group(countTag: number): FixMessage[] {
    const at = this.fields.findIndex(([tag]) => tag === countTag);
    const count = at < 0 ? 0 : this.whole(countTag);
    if (count === 0) return [];
    const entries: Field[][] = [];
    const rest = this.fields.slice(at + 1);
    for (const field of rest) {
      if (field[0] === rest[0]?.[0]) entries.push([]);
      entries.at(-1)?.push(field);
    }
    if (entries.length !== count) {
      throw new FieldError(
        `tag ${countTag} announces ${count} entries, and there are ${entries.length}`,
        countTag,
        'groupCount',
      );
    }
    return entries.map((fields) => new FixMessage(fields));
  }
}

function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

/** Reads one message, after any prefix, with SOH or `|` between fields. See also `integrityFault`. */
export function parseFix(text: string): FixMessage {
  if (text.length > MAX_FIX_MESSAGE_BYTES) {
    throw new InputError(`a FIX message may have at most ${MAX_FIX_MESSAGE_BYTES} bytes`);
  }
  let at = text.indexOf('8=FIX');
  if (at < 0) throw new InputError('there is no FIX message (no "8=FIX")');
  const separator = text.includes(SOH, at) ? SOH : '|';
  const fields: Field[] = [];
  const emptyTags: number[] = [];
  let dataLength = 0;
  while (at < text.length) {
    const equals = text.indexOf('=', at);
    const tagText = text.slice(at, equals < 0 ? undefined : equals);
    if (equals < 0 || !/^\d{1,9}$/.test(tagText)) throw new InputError(`${quoted(tagText)} is not a FIX tag`);
    const found = text.indexOf(separator, equals + 1 + dataLength);
    const end = found < 0 ? text.length : found;
    const [tag, value] = [Number(tagText), text.slice(equals + 1, end)];
    if (value === '') emptyTags.push(tag);
    else fields.push([tag, value]);
    if (tag === 10) break;
    dataLength = DATA_LENGTH_TAGS.has(tag) && /^\d{1,6}$/.test(value) ? Number(value) : 0;
    at = end + 1;
  }
  const message = new FixMessage(fields, emptyTags);
  message.need(35);
  return message;
}

function checksumOf(text: string): string {
  let sum = 0;
  for (let at = 0; at < text.length; at++) sum += text.charCodeAt(at);
  return String(sum % 256).padStart(3, '0');
}

/** Why BodyLength (9) or CheckSum (10) does not fit the message, or null. */
export function integrityFault(text: string): string | null {
  const message = text.slice(Math.max(text.indexOf('8=FIX'), 0));
  const wire = message.includes(SOH) ? message : message.replaceAll('|', SOH);
  const [begin = '', length = ''] = wire.split(SOH, 2);
  if (!/^9=\d{1,9}$/.test(length)) return 'BodyLength (9) is not the second field';
  const bodyEnd = begin.length + length.length + 2 + Number(length.slice(2));
  if (!wire.startsWith(`${SOH}10=`, bodyEnd - 1)) return 'BodyLength (9) does not end at CheckSum (10)';
  const [given, expected] = [wire.slice(bodyEnd + 3, bodyEnd + 6), checksumOf(wire.slice(0, bodyEnd))];
  return given === expected ? null : `CheckSum (10) is ${quoted(given)} and should be ${expected}`;
}

/** `fields` start with MsgType (35). BeginString, BodyLength and CheckSum are added. */
export function encodeFix(fields: readonly OptionalField[], beginString = 'FIX.4.4'): string {
  let body = '';
  for (const [tag, value] of fields) {
    if (value === null || value === undefined || value === '') continue;
    // The value is left out of the error, because it may be a password.
    if (/[^\x20-\xff]/.test(String(value)))
      throw new InputError(`tag ${tag} holds a character that FIX cannot carry`);
    body += `${tag}=${value}${SOH}`;
  }
  const unsigned = `8=${beginString}${SOH}9=${body.length}${SOH}${body}`;
  return `${unsigned}10=${checksumOf(unsigned)}${SOH}`;
}

const TIME = /^(20\d\d)(\d\d)(\d\d)-([01]\d|2[0-3]):([0-5]\d):([0-5]\d)(?:\.\d{1,12})?$/;

/** `YYYYMMDD-HH:MM:SS` in UTC, with up to twelve decimals, of which six are kept. */
export function parseFixTime(text: string, tag?: number): EpochUs {
  const [, year = NaN, month = NaN, day, hours, minutes, seconds] = TIME.exec(text)?.map(Number) ?? [];
  const whole = new Date(Date.UTC(year, month - 1, day, hours, minutes, seconds));
  // Date.UTC takes 30 February, as a day of March.
  if (whole.getUTCMonth() !== month - 1) {
    const fault = `is ${quoted(text)}, not a time such as 20220301-08:00:00.000`;
    throw new FieldError(`${tag ? `tag ${tag}` : 'a FIX time'} ${fault}`, tag, 'format');
  }
  return whole.getTime() * 1000 + Number(text.slice(18, 24).padEnd(6, '0'));
}

/** FIX 4.4 allows milliseconds at most, and every later version takes them. */
export function formatFixTime(atUs: EpochUs): string {
  const iso = formatUtc(atUs);
  return `${iso.slice(0, 10).replaceAll('-', '')}-${iso.slice(11, 23)}`;
}
