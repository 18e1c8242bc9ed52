// How an event becomes a row. What repeats from row to row (kind, instrument, author and the JSON around the
// values) is kept once, as a form. The `events` view and `unpack` put the two together again.
import { getOrCreate } from '../../../shared/base/collections';
import type { DeskEvent } from '../../../shared/desk/events';
import { MAX_VALUES } from './schema';

export interface Form {
  kind: string;
  isin: string | null;
  trader: string | null;
  algorithm: string | null;
  marketMaking: 0 | 1 | null;
  /** The field that `ref` was taken from. */
  refField: string | null;
  /** The rest of the event as JSON, with `%s` for each value. Null where the row holds that JSON whole. */
  template: string | null;
}

export interface RowValues {
  venueUs: number;
  localUs: number;
  ref: string | null;
  fields: string;
}

type Fields = Record<string, unknown>;

const REF_FIELDS = ['quoteId', 'requestId', 'tradeId', 'id'];
/** These take few values, so they cost less in the form. Only the size of the file depends on this list. */
const REPEATING_FIELDS = new Set(['capacity', 'stream', 'state', 'cause', 'side']);
const PLAIN_NAME = /^[a-z][a-zA-Z]*$/;
const PLAIN_WORD = /^[\w./:-]*$/;
/** SQLite would not give these back as they were, so text with them stays escaped in the JSON. */
const UNSTORABLE = /[\p{Cs}\0]/u;

function columnText(value: unknown): string | null {
  return typeof value === 'string' && !UNSTORABLE.test(value) ? value : null;
}

function templateOf(fields: Fields, names: string[], values: unknown[]): string | null {
  let template = '';
  for (const name of names) {
    const text = PLAIN_NAME.test(name) ? slotOf(name, fields[name], values) : null;
    if (text === null) return null;
    template += `${template && ','}"${name}":${text}`;
  }
  return `{${template}}`;
}

function slotOf(name: string, value: unknown, values: unknown[]): string | null {
  if (value === null || typeof value === 'boolean') return String(value);
  if (typeof value === 'object')
    return Array.isArray(value) ? null : templateOf(value as Fields, Object.keys(value), values);
  if (typeof value === 'string' && REPEATING_FIELDS.has(name) && PLAIN_WORD.test(value)) return `"${value}"`;
  // The view would round a fraction, and cut text short at a NUL.
  if (typeof value === 'string' ? UNSTORABLE.test(value) : !Number.isSafeInteger(value)) return null;
  return values.push(value) > MAX_VALUES ? null : '%s';
}

export function pack(json: string): { form: Form; values: RowValues } {
  const event = JSON.parse(json) as Fields & DeskEvent;
  const refField = REF_FIELDS.find((name) => columnText(event[name]) !== null) ?? null;
  const form: Form = {
    kind: event.kind,
    isin: columnText(event.isin),
    trader: columnText(event.trader),
    algorithm: columnText(event.algorithm),
    marketMaking: event.marketMaking === true ? 1 : event.marketMaking === false ? 0 : null,
    refField,
    template: null,
  };
  const rest = Object.keys(event).filter((name) =>
    name === 'isin' || name === 'trader' || name === 'algorithm' || name === 'marketMaking'
      ? form[name] === null
      : name !== 'kind' && name !== 'venueUs' && name !== 'localUs' && name !== refField,
  );
  const values: unknown[] = [];
  form.template = templateOf(event, rest, values);
  const body = form.template ? values : Object.fromEntries(rest.map((name) => [name, event[name]]));
  const ref = refField && (event[refField] as string);
  return {
    form,
    values: { venueUs: event.venueUs, localUs: event.localUs, ref, fields: JSON.stringify(body) },
  };
}

/** Fills a copy of `skeleton`, in which each number is the index of a value. */
function filler(skeleton: Fields): (values: unknown[]) => Fields {
  const slots = Object.entries(skeleton).filter(
    (slot): slot is [string, number] => typeof slot[1] === 'number',
  );
  const nested = Object.entries(skeleton)
    .filter(([, value]) => typeof value === 'object' && value !== null)
    .map(([name, value]) => [name, filler(value as Fields)] as const);
  return (values) => {
    const fields = { ...skeleton };
    for (const slot of slots) fields[slot[0]] = values[slot[1]];
    for (const slot of nested) fields[slot[0]] = slot[1](values);
    return fields;
  };
}

type Unpack = (row: RowValues, isin: string | null) => DeskEvent;

function unpackerOf(form: Form): Unpack {
  const { kind, isin, trader, algorithm, refField, template } = form;
  const marketMaking = form.marketMaking === null ? null : form.marketMaking === 1;
  const columns = Object.entries({ kind, isin, trader, algorithm, marketMaking }).filter(
    ([, v]) => v !== null,
  );
  const head = {
    ...Object.fromEntries(columns),
    venueUs: '',
    localUs: '',
    ...(refField && { [refField]: '' }),
  };
  let slot = 0;
  const body = JSON.parse(template?.replaceAll('%s', () => String(slot++)) ?? '{}') as Fields;
  // Parsed afresh, since V8 copies such an object several times faster than one built up by spreading.
  const fill = filler(JSON.parse(JSON.stringify({ ...head, ...body })) as Fields);
  return (row, rowIsin) => {
    const fields: unknown = JSON.parse(row.fields);
    const event = template === null ? { ...head, ...(fields as Fields) } : fill(fields as unknown[]);
    if (rowIsin !== null) event.isin = rowIsin;
    event.venueUs = row.venueUs;
    event.localUs = row.localUs;
    if (refField) (event as Fields)[refField] = row.ref;
    return event as unknown as DeskEvent;
  };
}

/** Forms that differ only in their instrument share the work, which then stays in the processor's cache. */
export class Unpacker {
  private readonly byForm = new Map<Form, Unpack>();
  private readonly byShape = new Map<string, Unpack>();

  unpack(form: Form, row: RowValues): DeskEvent {
    let unpack = this.byForm.get(form);
    if (!unpack) {
      const shape = JSON.stringify({ ...form, isin: form.isin !== null });
      this.byForm.set(form, (unpack = getOrCreate(this.byShape, shape, () => unpackerOf(form))));
    }
    return unpack(row, form.isin);
  }
}
