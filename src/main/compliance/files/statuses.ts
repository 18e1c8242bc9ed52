// Columns that say whether a row holds at all: a status, an action, or a flag such as `Cancelled`.
import { shown, ValueError } from './file-error';
import type { Cell, Cells } from './grid';
import { headingKey, type Effect, type StatusRules } from './layout';
import type { Oddities } from './oddities';

export const FLAGS = new Map<string, boolean>([
  ...['yes', 'y', 'true', '1', 'ja', 'oui', 'kyllä'].map((word) => [word, true] as const),
  ...['no', 'n', 'false', '0', 'nee', 'nej', 'non', 'nein', 'ei'].map((word) => [word, false] as const),
]);
const FOR =
  /^(?:is)?(active|live|valid|accepted|approved|confirmed|granted|firm|final|tradable)(?:yn|flag)?$/;
const AGAINST =
  /^(?:is)?(cancell?ed|deleted|withdrawn|suspended|rejected|declined|void|superseded|indicative)(?:yn|flag)?$/;
const MAX_REMEMBERED = 1000;
const MAX_NAMED_VALUES = 10;

export const QUOTE_STATUSES: StatusRules = {
  headings: /^((quote|order|row|record|update|event|msg|message)?(status|state|action|type)|event|firmness)$/,
  meanings: [
    [
      /reject|refus|declin|fail|error|nack|pending|unconfirmed|invalid|void|^sent$|submitted|not (accepted|approved|confirmed|valid)/,
      'void',
    ],
    [/replace|amend|modif|resum|unsuspend|reactivat/, 'holds'],
    [
      /cancel|cxl|suspend|withdraw|delet|remov|expir|inactive|pull|indicative|^off$|not (active|live|firm|tradable)/,
      'ends',
    ],
    [
      /live|active|accept|ack|confirm|new|update|insert|add|quote|firm|trad|valid|open|fill|^o[kn]$|unobserved/,
      'holds',
    ],
  ],
};

export const EXEMPTION_STATUSES: StatusRules = {
  headings:
    /^(exemption|approval|request|venue)?(status|state|decision|outcome|result|answer|response|approval)$/,
  meanings: [
    [
      /declin|reject|refus|denied|withdr|cancel|revok|void|delet|supersed|expir|invalid|inactive|^(not|un|dis|no$|n$|false$)/,
      'void',
    ],
    [/pending|propos|request|notif|submit|draft|await|review|^to be|^(open|sent)$/, 'void'],
    [/^(accepted|approved|granted|confirmed|agreed|valid|active|final|ok|yes|y|true)\b/, 'holds'],
  ],
  strict: true,
};

/** For peers, reports and lists. A report's status may as well be a verdict, such as `missed`. */
export const ROW_STATUSES: StatusRules = {
  headings: /^(row|record|report|data|instrument|listing)?(status|state)$/,
  meanings: [
    [
      /cancel|void|delet|supersed|withdr|reject|invalid|exclud|draft|provisional|preliminary|estimate|indicative/,
      'void',
    ],
    [
      /inactive|delisted|removed|unassigned|not (active|live|valid|final|confirmed|accepted|approved|assigned)/,
      'void',
    ],
    [
      /final|active|live|valid|confirm|accept|approv|publish|listed|assigned|compliant|^(ok|met|missed|pass|fail)/,
      'holds',
    ],
  ],
};

interface Reading {
  effect: Effect;
  /** For the note that counts such rows. */
  words?: string;
}

export class Statuses {
  readonly columns: { at: number; heading: string; known: Map<Cell, Reading> }[];
  private named = 0;

  constructor(
    private readonly rules: StatusRules,
    headings: readonly string[],
    mapping: Partial<Record<string, number>>,
    private readonly oddities: Oddities,
  ) {
    const used = new Set(Object.values(mapping));
    const isStatus = (key: string): boolean => [rules.headings, FOR, AGAINST].some((it) => it.test(key));
    this.columns = headings.flatMap((heading, at) =>
      at === mapping.status || (!used.has(at) && isStatus(headingKey(heading)))
        ? [{ at, heading, known: new Map<Cell, Reading>() }]
        : [],
    );
  }

  effectOn(cells: Cells): Effect {
    let effect: Effect = 'holds';
    for (const { at, heading, known } of this.columns) {
      const cell = cells.at(at);
      let reading = known.get(cell);
      if (!reading) {
        reading = this.read(heading, String(cell).trim());
        if (known.size < MAX_REMEMBERED) known.set(cell, reading);
      }
      if (reading.words) this.oddities.add(reading.words, cells.line);
      if (reading.effect === 'void') return 'void';
      if (reading.effect === 'ends') effect = 'ends';
    }
    return effect;
  }

  /** True for a text that has been met in this column, and leaves a row as it is with nothing to note. */
  isPlain(column: number, text: string): boolean {
    const reading = this.columns.find(({ at }) => at === column)?.known.get(text);
    return reading?.effect === 'holds' && !reading.words;
  }

  private read(heading: string, text: string): Reading {
    const { meanings, strict } = this.rules;
    const key = headingKey(heading);
    const [wordFor, wordAgainst] = [FOR.exec(key)?.[1], AGAINST.exec(key)?.[1]];
    const flag = FLAGS.get(text.toLowerCase());
    if (text === '') {
      const unsaid = strict && !wordAgainst;
      return unsaid
        ? { effect: 'void', words: `left out, since ${shown(heading)} is empty` }
        : { effect: 'holds' };
    }
    if (wordFor ? flag === true : wordAgainst && flag === false) return { effect: 'holds' };
    const flagged = flag === undefined ? undefined : wordFor ? `not ${wordFor}` : wordAgainst;
    const said = flagged ?? text.slice(0, 100).toLowerCase().replace(/[_-]/g, ' ');
    const effect = meanings.find(([pattern]) => pattern.test(said))?.[1];
    const because = `${shown(heading)} says ${this.named++ < MAX_NAMED_VALUES ? shown(text) : 'something else'}`;
    if (effect === 'void') return { effect, words: `left out, since ${because}` };
    if (effect) return { effect };
    if (strict || wordAgainst)
      throw new ValueError(
        `${because}, which leaves open whether the row holds; correct it, or read no status`,
        'columns',
      );
    return { effect: 'holds', words: `read as in force, though ${because}` };
  }
}
