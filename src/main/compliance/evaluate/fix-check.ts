// What `bestfive fix-check` says of a log: what was understood, what was passed over, and what that does to the figures.
import { getOrCreate } from '../../../shared/base/collections';
import { InputError } from '../../../shared/base/errors';
import { Books } from '../../../shared/protocol/fix/books';
import {
  FIRST_OWN_TAG,
  isRead,
  TAKEN_FOR_GRANTED,
  useOf,
  type Use,
} from '../../../shared/protocol/fix/coverage';
import { marketMakingFlag } from '../../../shared/protocol/fix/fields';
import { FINDINGS, findingWords, type Effect, type Finding } from '../../../shared/protocol/fix/findings';
import { fieldName, typeName } from '../../../shared/protocol/fix/names';
import { logTagsOf } from '../files/fix-log';
import type { FixLogObserver } from '../files/log-rows';
import { nameOf } from '../files/open';
import type { FileRef } from '../files/source';
import { evaluate, type EvaluateOptions, type LogEvaluation } from './evaluate';
import { ProfileEvidence, type ProposedProfile } from './fix-profile';

export interface CheckedField {
  tag: number;
  name: string | null;
  count: number;
  read: boolean;
  /** What passing it over may do to the figures; null where it is read, or bears on none. */
  risk: string | null;
}

export interface CheckedType {
  type: string;
  name: string | null;
  count: number;
  /** Null where it is passed over. */
  use: Use | null;
  risk: string | null;
  fields: CheckedField[];
}

export interface FixCheck {
  messages: CheckedType[];
  findings: {
    finding: Finding;
    effect: Effect;
    count: number;
    file: string;
    firstLine: number | null;
    words: string;
  }[];
  /** Each would stop `evaluate`, or empty a book. The first hundred of `faultCount`. */
  faults: string[];
  faultCount: number;
  /** The instruments and days with any time quoted or undetermined, the faulty messages left out. */
  figures: { date: string; isin: string; quotedSeconds: number; undeterminedSeconds: number }[];
  notes: string[];
  profile: ProposedProfile;
}

const MAX_FAULTS = 100;
const [MAX_TYPES, MAX_TAGS] = [200, 1000];
const QUOTE_TYPES = /^([SiZb]|AI|CW)$/;

function riskOfType(type: string): string | null {
  if (type.startsWith('U'))
    return "the gateway's own message: if it ends or changes quotes, the figures are too good";
  return type === 'r' || type === 'BZ'
    ? 'if it cancels quotes as well as orders, the figures are too good'
    : null;
}

function riskOfField(type: string, tag: number): string | null {
  if (!QUOTE_TYPES.test(type)) return null;
  if (tag >= FIRST_OWN_TAG)
    return "the gateway's own tag: taken to say nothing of a quote's firmness, size or life";
  const granted = type === 'S' || type === 'i' ? TAKEN_FOR_GRANTED[tag] : undefined;
  return granted ? `assumes that ${granted}` : null;
}

export function fixCheck(log: FileRef, options: EvaluateOptions = {}): FixCheck {
  const tags = logTagsOf(options);
  const seen = new Map<string, { count: number; tags: Map<number, number> }>();
  const evidence = new ProfileEvidence();
  const findings: FixCheck['findings'] = [];
  const faults: string[] = [];
  let faultCount = 0;
  let books: Books | undefined;
  const fault = (words: string): void => void (faultCount++ < MAX_FAULTS && faults.push(words));

  const fixObserver: FixLogObserver = {
    message(message, quotedIn, place) {
      if (seen.size >= MAX_TYPES && !seen.has(message.type)) return;
      const counts = getOrCreate(seen, message.type, () => ({ count: 0, tags: new Map<number, number>() }));
      counts.count++;
      for (const [tag] of message.fields)
        if (counts.tags.size < MAX_TAGS) counts.tags.set(tag, (counts.tags.get(tag) ?? 0) + 1);
      evidence.take(message);
      if (message.type !== 'W' && message.type !== 'X') return;
      const onFault = (isin: string, why: string): void =>
        fault(`line ${place.line}: the book of ${isin}: ${why}`);
      (books ??= new Books({ tags, quotedIn, onFault })).read(message, 0);
    },
    fault: (error) => fault(error.message),
    finding(finding, count, firstLine, file) {
      findings.push({
        finding,
        effect: FINDINGS[finding].effect,
        count,
        file,
        firstLine,
        words: findingWords(finding, count),
      });
    },
  };

  let result: Pick<LogEvaluation, 'days' | 'notes'> = { days: [], notes: [] };
  try {
    result = evaluate(log, { ...options, skipUnassigned: true, fixObserver });
  } catch (error) {
    if (!(error instanceof InputError) || seen.size === 0) throw error;
    fault(error.message);
  }
  if (seen.size === 0)
    throw new InputError(faults[0] ?? `${nameOf(log)}: there is no FIX message in it (no "8=FIX")`);

  const messages = [...seen].map(([type, { count, tags: counts }]): CheckedType => {
    const fields = [...counts].map(([tag, times]): CheckedField => {
      const read = isRead(type, tag) || (QUOTE_TYPES.test(type) && tag === marketMakingFlag(tags)?.tag);
      return { tag, name: fieldName(tag), count: times, read, risk: read ? null : riskOfField(type, tag) };
    });
    fields.sort((a, b) => a.tag - b.tag);
    return { type, name: typeName(type), count, use: useOf(type), risk: riskOfType(type), fields };
  });
  const figures = result.days
    .map(({ date, isin, quotedSeconds, unobservedSeconds = 0 }) => ({
      date,
      isin,
      quotedSeconds,
      undeterminedSeconds: unobservedSeconds,
    }))
    .filter((day) => day.quotedSeconds + day.undeterminedSeconds > 0);
  messages.sort((a, b) => b.count - a.count);
  return {
    messages,
    findings,
    faults,
    faultCount,
    figures,
    notes: result.notes,
    profile: evidence.proposal(),
  };
}
