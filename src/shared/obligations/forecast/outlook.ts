// One scheme's day. A ratio is earned pro rata, so "lost" means the full day: a part may still be worth having.
import type { Advice, Outlook, OutlookState, Situation } from './types';
import { explainedStateOf, type Prospects, type Reasons, type ExplainedState } from './state';
import { ANY_CAP, capViewOf, type CapView } from './cap-view';
import { roomOf, type Room } from './plan';
import { averageProspects, averageReasons, averageRatios, averageAdvice, averageTolerated } from './averages';
import { NO_STINT } from './best-hours-projection';
import { compliantUs, shareOfDay } from '../day';
import {
  assumedUs,
  momentProspects,
  momentReasons,
  unchangedUs,
  momentAdvice,
  momentTolerated,
} from './moments';
import { banksHours, isSpoilable } from '../obligation';
import { targetUs, lostWords, bankingWords, type DayInHand } from './banking';
import { timeLeftUs, wholeUs } from './time-left';
import { capWords, percent, hoursOwed, provisoWords } from './words';

/** What the two methods each work out in their own way. */
interface Method {
  prospects(day: Judged): Prospects;
  reasons(day: Judged): Reasons;
  ratio(day: Judged): Outlook['ratio'];
  advice(day: Judged): Advice | null;
  countedUs(day: Judged): number;
  /** Time towards the day, as the advice counts it. */
  assumedUs(day: Judged): number;
  /** Made already under the cap that the advice would aim at. */
  done(day: Judged): boolean;
  /** Unchanged quoting earns what the advice would, at a risk that the firm accepts. */
  tolerated(day: Judged): boolean;
}

const BY_AVERAGE: Method = {
  prospects: ({ situation, caps, room }) => averageProspects(situation, caps, room),
  reasons: ({ situation, caps, room }) => averageReasons(situation, caps, room),
  ratio: ({ situation, caps, room }) => averageRatios(situation, caps, room),
  advice: ({ situation, caps, room }) => averageAdvice(situation, caps, room),
  countedUs: ({ room }) => room.projection.quotedUs,
  assumedUs: ({ room }) => room.projection.quotedUs,
  done: ({ caps, room }) => room.projection.makesDay(NO_STINT, caps.aim.value === null ? ANY_CAP : caps.aim),
  tolerated: ({ situation, caps, room }) => averageTolerated(situation, caps, room),
};

function aimUs(day: DayInHand): number {
  return banksHours(day.situation.obligation.scheme) ? targetUs(day) : day.requiredUs;
}

const BY_MOMENT: Method = {
  prospects: ({ situation, caps, requiredUs }) => momentProspects(situation, caps, requiredUs),
  reasons: ({ situation, caps, requiredUs }) => momentReasons(situation, caps, requiredUs),
  ratio(day) {
    const { situation, caps } = day;
    const { obligation } = situation;
    const countedUs = this.countedUs(day);
    const unchanged = shareOfDay(obligation, unchangedUs(situation, caps.outlook.widest.mid));
    return {
      now: shareOfDay(obligation, countedUs),
      unchanged,
      expected: unchanged,
      best: shareOfDay(obligation, Math.max(countedUs, this.assumedUs(day)) + timeLeftUs(situation)),
    };
  },
  advice: (day) => momentAdvice(day.situation, day.caps, aimUs(day)),
  countedUs: ({ situation, caps }) => compliantUs(situation.tally, caps.outlook.widest.mid),
  assumedUs: ({ situation, caps }) => assumedUs(situation, caps),
  done: ({ situation, caps, requiredUs }) => assumedUs(situation, caps) >= requiredUs,
  tolerated: (day) => momentTolerated(day.situation, day.caps, aimUs(day)),
};

function earnsWords(day: Judged, method: Method): string {
  const { situation, caps, requiredUs, advice } = day;
  const { scheme } = situation.obligation;
  const aimedCap = (): string => capWords(scheme, caps.outlook, caps.aim.value);
  if (timeLeftUs(situation) === 0) return 'Nothing more counts today.';
  if (advice) {
    const ratio = Math.min(1, (method.assumedUs(day) + advice.forUs) / requiredUs);
    const prize = ratio < 1 ? `${percent(ratio)} of the day` : 'the full day';
    return `${hoursOwed(advice.forUs)} more earns ${prize} ${provisoWords(scheme, caps.outlook, advice.assumedCap)}.`;
  }
  if (method.prospects(day).certain) return 'The hours are in: more quoting earns nothing.';
  if (!method.done(day)) return `No quoting within reason now passes ${aimedCap()}.`;
  return caps.aim.value === null
    ? 'The hours are in: more quoting helps only if it is tighter.'
    : `The hours are in: more quoting earns nothing under ${aimedCap()}.`;
}

/** The venue's own ratio settles what nobody observed, and casts doubt on a verdict that it contradicts. */
function withVenueRatio({ venue, nowUs, obligation }: Situation, ours: ExplainedState): ExplainedState {
  if (venue?.ratio === undefined || nowUs < obligation.window.toUs) return ours;
  const ratio = Number(venue.ratio);
  const state = ratio >= 1 ? 'met' : 'lost';
  if (ours.state === state) return ours;
  const reports = `The venue reports a ratio of ${percent(ratio)}`;
  return ours.state === 'undetermined'
    ? { state, why: () => `${reports}.`, chance: null }
    : {
        state: 'undetermined',
        why: () => `${reports}, but our record says the day was ${ours.state}.`,
        chance: null,
      };
}

/**
 * One scheme's part in a forecast. Each piece is worked out when it is first read: a round over all instruments
 * wants the state and the advice, and only a screen wants the whole `outlook` with its words.
 */
export class Judged implements DayInHand {
  readonly caps: CapView;
  private readonly method: Method;
  private knownRequiredUs: number | undefined;
  private knownRoom: Room | undefined;
  private knownState: ExplainedState | undefined;
  private knownAdvice: Advice | null | undefined;
  private knownRatio: Outlook['ratio'] | undefined;
  private knownOutlook: Outlook | undefined;

  constructor(readonly situation: Situation) {
    this.caps = capViewOf(situation);
    this.method = situation.obligation.scheme.method === 'bestHours' ? BY_AVERAGE : BY_MOMENT;
  }

  get requiredUs(): number {
    return (this.knownRequiredUs ??= wholeUs(this.situation.obligation.requiredUs));
  }

  get room(): Room {
    return (this.knownRoom ??= roomOf(this.situation));
  }

  get state(): OutlookState {
    return this.explained.state;
  }

  get chance(): number | null {
    return this.explained.chance;
  }

  get ratio(): Outlook['ratio'] {
    return (this.knownRatio ??= this.method.ratio(this));
  }

  get advice(): Advice | null {
    if (this.knownAdvice === undefined)
      this.knownAdvice = this.madeBy || this.isForfeit ? null : this.method.advice(this);
    return this.knownAdvice;
  }

  get choice(): Outlook['choice'] {
    const { advice } = this;
    if (!advice || this.method.tolerated(this)) return 'unchanged';
    return (advice.assumedCap ?? 0) > (this.caps.mid.value ?? Infinity) ? 'longShot' : 'act';
  }

  get outlook(): Outlook {
    if (this.knownOutlook) return this.knownOutlook;
    const { method, state, ratio } = this;
    const { scheme } = this.situation.obligation;
    const reasons = method.reasons(this);
    const lost = (): string => (banksHours(scheme) ? lostWords(this, reasons.lost()) : reasons.lost());
    return (this.knownOutlook = {
      scheme: scheme.id,
      title: scheme.title,
      unit: scheme.spreadUnit,
      state,
      ...(state === 'lost' && scheme.pass.by === 'meanRatio' && ratio.best > 0 && { partial: true }),
      why: this.explained.why({ ...reasons, lost }),
      chance: this.chance,
      cap: this.caps.outlook,
      countedUs: method.countedUs(this),
      requiredUs: this.requiredUs,
      ratio,
      advice: this.advice,
      choice: this.choice,
      earns: this.earns,
    });
  }

  /** A scheme that is judged every day needs no more instruments than it asks for. */
  private get madeBy(): Situation['madeBy'] {
    return this.situation.obligation.scheme.pass.by === 'everyDay' ? this.situation.madeBy : null;
  }

  /** It also pays for whole days alone. */
  private get isForfeit(): boolean {
    return this.situation.obligation.scheme.pass.by === 'everyDay' && this.state === 'lost';
  }

  private get explained(): ExplainedState {
    if (this.knownState) return this.knownState;
    const { situation, madeBy } = this;
    if (madeBy) {
      const why = (): string => `The group's day rests on ${madeBy.instruments.join(', ')}.`;
      return (this.knownState = { state: madeBy.state, why, chance: madeBy.chance });
    }
    const prospects = this.method.prospects(this);
    // Unobserved time may hide a tight, undersized quote.
    if (situation.unobservedUs > 0 && isSpoilable(situation.obligation.scheme)) prospects.certain = false;
    return (this.knownState = withVenueRatio(situation, explainedStateOf(situation, this.caps, prospects)));
  }

  private get earns(): string {
    if (this.madeBy) return 'Nothing is needed of this instrument.';
    if (this.isForfeit && this.method.advice(this))
      return 'Only a full day counts, so more quoting earns nothing.';
    return banksHours(this.situation.obligation.scheme)
      ? bankingWords(this, this.advice)
      : earnsWords(this, this.method);
  }
}

export function outlookOf(situation: Situation): Outlook {
  return new Judged(situation).outlook;
}
