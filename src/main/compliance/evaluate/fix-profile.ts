// What a day of a gateway's messages suggests for its connection profile.
import { getOrCreate } from '../../../shared/base/collections';
import { FIRST_OWN_TAG } from '../../../shared/protocol/fix/coverage';
import { STANDARD_TAGS, type TagMap } from '../../../shared/protocol/fix/dialect';
import { instrumentOf, isIsin } from '../../../shared/protocol/fix/fields';
import type { FixMessage } from '../../../shared/protocol/fix/message';

export interface ProposedProfile {
  sessions: {
    senderCompId: string;
    targetCompId: string;
    version: string;
    listsQuotes: boolean;
    listsTrades: boolean;
  }[];
  massQuotes: boolean;
  tags: TagMap;
  /** The evidence for each setting. */
  reasons: Partial<Record<keyof TagMap, string>>;
}

const [FROM_FIRM, FROM_VENUE] = [/^([SiZDVa]|AD)$/, /^([b8WX]|AI|AE|AQ|CW)$/];
const QUOTING = /^([Sib]|AI)$/;
/** PartyRole (452), the likeliest first: executing trader, entering trader, order origination trader; system. */
const [TRADER_ROLES, ALGORITHM_ROLES] = [
  ['12', '36', '11'],
  ['16', '122'],
];
const MAX_KEPT = 1000;
/** No government of these markets has paid 25%, and hardly a day's yields all lie within 0.25%. */
const LARGEST_FRACTION = 0.25;

function median(values: number[]): number | undefined {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

export class ProfileEvidence {
  private readonly sessions = new Map<string, ProposedProfile['sessions'][0]>();
  private readonly roles = new Set<string>();
  /** The short values of each tag that may be a flag. */
  private readonly flags = new Map<number, Set<string>>();
  private readonly sizes: number[] = [];
  private readonly codes = new Map<string, string>();
  private readonly unnamed = new Set<string>();
  private readonly named = { securityId: 0, symbol: 0 };
  private largestYield: number | undefined;
  private massQuotes = false;

  take(message: FixMessage): void {
    const { type } = message;
    this.takeSession(message);
    if (!QUOTING.test(type)) return;
    this.massQuotes ||= type === 'i';
    this.takeName(message);
    for (const [tag, value] of message.fields) {
      const number = Math.abs(Number(value));
      if (tag === 452 && this.roles.size < MAX_KEPT) this.roles.add(value);
      if ((tag === 134 || tag === 135) && number > 0 && this.sizes.length < MAX_KEPT) this.sizes.push(number);
      if ((tag === 632 || tag === 634) && number > 0)
        this.largestYield = Math.max(this.largestYield ?? 0, number);
      if ((tag === 529 || tag >= FIRST_OWN_TAG) && value.length === 1 && this.flags.size < MAX_KEPT)
        getOrCreate(this.flags, tag, () => new Set<string>()).add(value);
    }
  }

  proposal(): ProposedProfile {
    const tags = { ...STANDARD_TAGS };
    const reasons: ProposedProfile['reasons'] = {};
    const propose = <Key extends keyof TagMap>(key: Key, value: TagMap[Key], reason: string): void => {
      tags[key] = value;
      reasons[key] = reason;
    };
    for (const [key, roles] of [
      ['trader', TRADER_ROLES],
      ['algorithm', ALGORITHM_ROLES],
    ] as const) {
      const role = roles.find((it) => this.roles.has(it));
      propose(
        key,
        role ? `party:${role}` : '',
        role ? `quotes have a party with 452=${role}` : 'no party of a quote has such a role',
      );
    }
    propose('marketMaking', ...this.flag());

    const bySymbol = this.named.symbol > this.named.securityId;
    propose(
      'instrument',
      bySymbol ? 'symbol' : 'securityId',
      `instruments are named in tag ${bySymbol ? 55 : 48}`,
    );
    const known = new Set(this.codes.values());
    const unnamed = [...this.unnamed]
      .filter((name) => !known.has(name))
      .slice(0, 10)
      .join(', ');
    if (unnamed || this.codes.size > 0) {
      const reason = unnamed
        ? `add the ISINs of ${unnamed} to instrumentCodes, as "ISIN": "code"`
        : 'the messages give both the code and the ISIN';
      propose('instrumentCodes', Object.fromEntries(this.codes), reason);
    }
    const size = median(this.sizes);
    if (size) {
      const unit = size >= 500_000 ? 'units' : size >= 500 ? 'thousands' : 'millions';
      propose('sizeUnit', unit, `a typical size is ${size}`);
    }
    const { largestYield } = this;
    if (largestYield) {
      const check =
        largestYield > 0.05 && largestYield <= LARGEST_FRACTION ? ', which may also be percent: check' : '';
      propose(
        'yieldUnit',
        largestYield > LARGEST_FRACTION ? 'percent' : 'fraction',
        `the largest yield is ${largestYield}${check}`,
      );
    }
    return { sessions: [...this.sessions.values()], massQuotes: this.massQuotes, tags, reasons };
  }

  private flag(): [flag: string, reason: string] {
    if (this.flags.get(529)?.has('5')) return ['529=5', 'OrderRestrictions (529) says market maker'];
    const flags = [...this.flags].flatMap(([tag, values]) => (values.has('Y') ? [`${tag}=Y`] : []));
    if (flags.length === 1)
      return [flags.join(), "the gateway's only yes-or-no tag on quotes: check its meaning"];
    return [
      '',
      flags.length > 0
        ? `it may be one of ${flags.join(', ')}`
        : 'no tag looks like a flag, so every quote counts',
    ];
  }

  private takeSession(message: FixMessage): void {
    const { type } = message;
    const [from = '', to = ''] = [message.get(49), message.get(56)];
    // A drop copy passes on other systems' quotes, in their name.
    const isOwn = FROM_FIRM.test(type) && message.get(115) === undefined;
    if ((!isOwn && !FROM_VENUE.test(type)) || this.sessions.size >= MAX_KEPT) return;
    const [senderCompId, targetCompId] = isOwn ? [from, to] : [to, from];
    const session = getOrCreate(this.sessions, [from, to].sort().join(' '), () => ({
      ...{
        senderCompId,
        targetCompId,
        version: message.get(8) === 'FIXT.1.1' ? 'FIX.5.0SP2' : (message.get(8) ?? ''),
      },
      ...{ listsQuotes: false, listsTrades: false },
    }));
    session.listsQuotes ||= !isOwn && message.get(649) !== undefined;
    session.listsTrades ||= !isOwn && message.get(568) !== undefined;
  }

  private takeName(message: FixMessage): void {
    const [id, symbol] = [message.get(48), message.get(55)];
    const name = id ?? (symbol === '[N/A]' ? undefined : symbol);
    if (name === undefined) return;
    this.named[id === undefined ? 'symbol' : 'securityId']++;
    if (isIsin(name) || this.codes.size + this.unnamed.size >= MAX_KEPT) return;
    const isin = instrumentOf(message, STANDARD_TAGS);
    if (isin && isIsin(isin)) this.codes.set(isin, name);
    else this.unnamed.add(name);
  }
}
