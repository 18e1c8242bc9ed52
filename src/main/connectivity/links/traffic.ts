// A FIX session's recent messages, for the viewer. They stay in memory, and leave it only without their secrets.
import type { EpochUs } from '../../../shared/market/time';
import type { FixSessionProfile } from '../../../shared/protocol/profile';
import type { TrafficMessage } from '../../../shared/trading/links/api';
import { withoutSecrets } from './secrets';

/** Of each kind, so that a heartbeat a second does not push out the last quote. */
export const KEPT_MESSAGES = 200;
const KEPT_CHARACTERS = 4000;
const HIDDEN = '[hidden]';
/** Signature, SecureData, RawData, Password, NewPassword and their encrypted forms. */
const SECRET_TAGS = new Set([89, 91, 96, 554, 925, 1402, 1404]);
/** These may hold any byte, so that nothing after them can be told from them. */
const SECRET_DATA_TAGS = new Set([89, 91, 96, 1402, 1404]);
/** A gateway may want a token in any tag of a Logon or a UserRequest, so only these are shown there. */
const SHOWN_AT_LOGON = new Set([
  8, 9, 34, 35, 43, 49, 50, 52, 56, 57, 58, 98, 108, 122, 141, 553, 789, 1137, 1409,
]);
// eslint-disable-next-line no-control-regex
const [HEARTBEAT, LOGON] = [/\x0135=[01]\x01/, /\x0135=(A|BE)\x01/];

interface Kept {
  id: number;
  atUs: EpochUs;
  direction: TrafficMessage['direction'];
  text: string;
  cut: boolean;
  fault: string | undefined;
}

export class Traffic {
  private readonly kept = { heartbeats: [] as Kept[], others: [] as Kept[] };
  private count = 0;
  /** What the profile adds to each header may be a token too. */
  private readonly ownTags: Set<number>;

  constructor(
    profile: Pick<FixSessionProfile, 'headerTags'>,
    private readonly secrets: readonly (string | null)[],
  ) {
    this.ownTags = new Set(
      profile.headerTags
        .split('|')
        .map((it) => parseInt(it))
        .filter((tag) => tag >= 5000),
    );
  }

  /** It runs for every message, so the work is left to `recent`. */
  add(atUs: EpochUs, direction: Kept['direction'], whole: string, fault?: string): void {
    const list = HEARTBEAT.test(whole.slice(0, 40)) ? this.kept.heartbeats : this.kept.others;
    const cut = whole.length > KEPT_CHARACTERS;
    // Cut between fields, so that no part of a password is left to escape its replacement.
    const text = cut ? whole.slice(0, whole.lastIndexOf('\x01', KEPT_CHARACTERS) + 1) : whole;
    if (list.push({ id: ++this.count, atUs, direction, text, cut, fault }) > KEPT_MESSAGES) list.shift();
  }

  /** The newest first. */
  recent(withHeartbeats: boolean): TrafficMessage[] {
    const { heartbeats, others } = this.kept;
    return [...others, ...(withHeartbeats ? heartbeats : [])]
      .sort((a, b) => b.id - a.id)
      .map(({ text, fault, ...rest }) => ({
        ...rest,
        fault: fault === undefined ? null : withoutSecrets(fault, this.secrets),
        fields: this.fieldsOf(text),
      }));
  }

  /** More lenient than `parseFix`, since a garbled message is the one most worth seeing. */
  private fieldsOf(text: string): TrafficMessage['fields'] {
    const isLogon = LOGON.test(text);
    const fields: TrafficMessage['fields'] = [];
    for (const field of withoutSecrets(text, this.secrets).split('\x01')) {
      const [, digits, value = ''] = /^(\d{1,9})=(.*)$/s.exec(field) ?? [];
      const tag = Number(digits);
      if (digits === undefined) continue;
      const isSecret = SECRET_TAGS.has(tag) || this.ownTags.has(tag) || (isLogon && !SHOWN_AT_LOGON.has(tag));
      fields.push([tag, isSecret ? HIDDEN : value]);
      if (SECRET_DATA_TAGS.has(tag)) break;
    }
    return fields;
  }
}
