import type { FileOptions } from '../../../shared/compliance/imports/options';
import { bankCalendarOf } from '../../../shared/market/calendars';
import { InputError } from '../../../shared/base/errors';
import type { IsoDate } from '../../../shared/market/dates';
import { BUILT_IN_RULES, type RuleLibrary } from '../../../shared/rulebook/day-rules';
import { OLDER_RULEBOOKS } from '../../../shared/rulebook/older-rulebooks';
import { markedGroups, withPassMark } from '../../../shared/rulebook/pass-marks';
import { DEFAULT_READINGS, type Readings } from '../../../shared/rulebook/readings';
import type { Rulebook } from '../../../shared/rulebook/schema';
import { readExemptions } from '../files/exemptions';
import { readInstrumentLists } from '../files/instrument-lists';
import { readPeers } from '../files/peers';
import { readRulebooks } from '../files/rulebook';
import type { FileRef, ReadOptions } from '../files/source';
import { readVenueReport } from '../files/venue-report';
import { scoreLog, type ScoringInputs } from './score-log';
import { evaluationOf, type Evaluation } from '../../../shared/obligations/first-results';
import { counted } from '../../../shared/base/words';

export interface EvaluateOptions
  extends FileOptions, Pick<ReadOptions, 'fixObserver'>, Pick<ScoringInputs, 'onDay'> {
  peers?: string;
  venueReport?: string;
  exemptions?: string;
  instruments?: string;
  country?: string;
  /** Ids and paths. */
  rulebook?: string | readonly string[];
  from?: IsoDate;
  to?: IsoDate;
  readings?: Partial<Readings>;
  /** A group's least quarterly ratio, such as `0.75`. */
  passMarks?: Record<string, string>;
}

export interface LogEvaluation extends Evaluation {
  readings: Readings;
  /** Rows by ISIN that `skipUnassigned` left out. */
  skipped: Record<string, number>;
  notes: string[];
}

export const TAKEN_AS_COMPLETE =
  'The log is taken as complete: time without a quote in it is time not quoted.';

function withPassMarks(rulebook: Rulebook, passMarks: Record<string, string> = {}): Rulebook {
  return Object.entries(passMarks).reduce((it, [group, mark]) => withPassMark(it, group, mark), rulebook);
}

function checkGroups(library: RuleLibrary, names: readonly string[]): void {
  const forced = new Set(library.forcedRulebooks?.map(({ market }) => market));
  const books = [
    ...library.rulebooks.filter(({ market }) => !forced.has(market)),
    ...(library.forcedRulebooks ?? []),
  ];
  const groups = new Set(books.flatMap(markedGroups));
  const unknown = names.find((name) => !groups.has(name));
  if (unknown) throw new InputError(`no group is named "${unknown}"; there are ${[...groups].join(', ')}`);
}

export function libraryOf(options: EvaluateOptions, reading: ReadOptions): RuleLibrary {
  const forced = readRulebooks([options.rulebook ?? []].flat());
  const ownList = OLDER_RULEBOOKS.find(
    ({ rulebook, list }) => list && forced.some(({ id }) => id === rulebook.id),
  )?.list;
  const builtIn = ownList ? [ownList] : BUILT_IN_RULES.lists;
  const undatedFrom = builtIn[0]?.validFrom;
  const lists = options.instruments
    ? readInstrumentLists(options.instruments, { ...reading, undatedFrom, rulebooks: forced })
    : [];
  const library = {
    rulebooks: BUILT_IN_RULES.rulebooks.map((rulebook) => withPassMarks(rulebook, options.passMarks)),
    forcedRulebooks: forced.map((rulebook) => withPassMarks(rulebook, options.passMarks)),
    lists: [...builtIn, ...lists],
    readings: forced.reduce((all, it) => ({ ...all, ...it.readings }), {
      ...DEFAULT_READINGS,
      ...options.readings,
    }),
    country: options.country && bankCalendarOf(options.country).data.country,
  };
  checkGroups(library, Object.keys(options.passMarks ?? {}));
  return library;
}

/** The other files come from other hands, so what is said of the log's sizes and times does not hold for them. */
export function otherFilesOptions(options: ReadOptions): ReadOptions {
  return { ...options, sizes: undefined, timeZone: undefined, zoneInDoubt: options.timeZone };
}

/** What `bestfive evaluate` prints. */
export function evaluate(log: FileRef, options: EvaluateOptions = {}): LogEvaluation {
  const notes: string[] = [];
  const logOptions = { ...options, onNote: (note: string) => void notes.push(note) };
  const reading = otherFilesOptions(logOptions);
  const library = libraryOf(options, reading);
  const ruled = { ...reading, library };
  const inputs = {
    library,
    onDay: options.onDay,
    peers: options.peers ? readPeers(options.peers, ruled) : [],
    venueReport: options.venueReport ? readVenueReport(options.venueReport, ruled) : [],
    exemptions: options.exemptions ? readExemptions(options.exemptions, ruled) : [],
  };
  const { days, from, to, skipped } = scoreLog(log, inputs, logOptions);
  for (const kind of ['peers', 'venueReport', 'exemptions'] as const) {
    const outside = inputs[kind].map(({ date }) => date).filter((date) => date < from || date > to);
    if (outside.length > 0)
      notes.push(
        `${options[kind]}: ${counted(outside.length, 'row')} outside the period left out, first for ${outside[0]}.`,
      );
  }
  if (library.country) notes.push(`Bank holidays of ${library.country} are exempt.`);
  return { ...evaluationOf(days, { from, to }), readings: library.readings, skipped, notes };
}
