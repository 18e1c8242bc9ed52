// The hash chain of one day. It starts at the day's header, which names the day before, and runs through rows,
// blocks and attachments in the order they were written.
import crypto from 'node:crypto';
import type { Mode } from '../../../shared/desk/events';
import type { IsoDate } from '../../../shared/market/dates';
import type { EpochUs } from '../../../shared/market/time';
import type { PartHeader } from './part';
import type { Form, RowValues } from './row';

export interface Predecessor {
  date: IsoDate;
  /** Null where that day's file was already damaged. */
  head: string | null;
}

export interface DayHeader {
  date: IsoDate;
  mode: Mode;
  /** The format that the file was created in. */
  format: number;
  createdUs: EpochUs;
  publicKey: string;
  predecessor: Predecessor | null;
  /** The name under which a damaged file of the same date was kept. */
  replaces: string | null;
}

export interface Row extends RowValues {
  type: 'row';
  position: number;
  form: Form | undefined;
}

export interface Part extends PartHeader {
  id: number;
  /** The position of the row before it in the chain. */
  afterRow: number;
  /** SHA-256 of the compressed data, which lets the chain be checked without that data. */
  digest: string;
}

/** `link` is the start of the head after this item. It only locates a fault: the proof is the whole head. */
export type Link = (Row | Part) & { link: number };

export interface ChainState {
  head: string;
  rows: number;
  lastRow: number;
  /** The latest venue time of any row. */
  highUs: EpochUs;
}

/** `crypto.hash` takes half the time on a row, but Node 18 lacks it. */
export function sha256(data: string | Uint8Array): string {
  return crypto.hash?.('sha256', data) ?? crypto.createHash('sha256').update(data).digest('hex');
}

export function linkOf(head: string): number {
  let link = 0;
  for (let at = 0; at < 8; at++) {
    const code = head.charCodeAt(at);
    link = (link << 4) | (code - (code > 57 ? 87 : 48));
  }
  return link;
}

export function formText(form: Form): string {
  const { kind, isin, trader, algorithm, marketMaking, refField, template } = form;
  return JSON.stringify([kind, isin, trader, algorithm, marketMaking, refField, template]);
}

const formDigests = new WeakMap<Form, string>();

function formDigest(form: Form): string {
  let digest = formDigests.get(form);
  if (!digest) formDigests.set(form, (digest = sha256(formText(form))));
  return digest;
}

export function startOfChain(header: DayHeader): ChainState {
  const { date, mode, format, createdUs, publicKey, predecessor, replaces } = header;
  const before = [predecessor?.date ?? null, predecessor?.head ?? null];
  const head = sha256(JSON.stringify(['day', date, mode, format, createdUs, publicKey, ...before, replaces]));
  return { head, rows: 0, lastRow: 0, highUs: 0 };
}

const WITHHELD = /^\{"withheld":"([0-9a-f]{64})"\}$/;

/** Stands in an evidence pack for the fields of a row of market data. */
export function withheldFields(digest: string): string {
  return JSON.stringify({ withheld: digest });
}

/** The digest that stands for the row's fields, if they are withheld. */
export function withheldDigest({ form, fields }: Pick<Row, 'form' | 'fields'>): string | undefined {
  return form?.template === null ? WITHHELD.exec(fields)?.[1] : undefined;
}

/** A row that holds its JSON whole enters the chain by its digest, so that it can be withheld. */
function coveredFields(row: Pick<Row, 'form' | 'fields'>): string {
  return row.form?.template === null ? (withheldDigest(row) ?? sha256(row.fields)) : row.fields;
}

/** `stamp` is the JSON of `[venueUs, localUs, ref]`, less its first bracket. */
export function headAfterRow(
  head: string,
  row: Pick<Row, 'position' | 'form' | 'fields'>,
  stamp: string,
): string {
  const digest = row.form ? `"${formDigest(row.form)}"` : null;
  return sha256(`${head}["row",${row.position},${digest},${stamp}${coveredFields(row)}`);
}

export function headAfter(head: string, item: Row | Part): string {
  if (item.type === 'row')
    return headAfterRow(head, item, JSON.stringify([item.venueUs, item.localUs, item.ref]).slice(1));
  const { type, id, afterRow, name, version, firstPosition, lastPosition, count, highUs, size } = item;
  const columns = [type, id, afterRow, name, version, firstPosition, lastPosition, count, highUs, size];
  return sha256(head + JSON.stringify(columns) + item.digest);
}

export function extend(state: ChainState, item: Row | Part, head = headAfter(state.head, item)): void {
  state.head = head;
  if (item.type !== 'row') return;
  state.rows += 1;
  state.lastRow = item.position;
  state.highUs = Math.max(state.highUs, item.venueUs);
}
