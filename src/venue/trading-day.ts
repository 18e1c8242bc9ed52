// One day at the venue. It is a pure function of its opening and its inputs, which is how a restart rebuilds it.
import { z } from 'zod';
import { dateSchema } from '../shared/market/dates';
import {
  terminalInstant,
  epochUsSchema,
  MINUTE_US,
  timeOfDaySchema,
  type EpochUs,
} from '../shared/market/time';
import { commandSchema, type Command } from '../shared/protocol/commands';
import type { BookUpdate } from '../shared/protocol/market-data';
import { practiceControlSchema, type PracticeControl } from '../shared/protocol/venue-wire';
import { dayRulesSchema } from '../shared/rulebook/day-rules';
import { listingsOn } from '../shared/rulebook/listing';
import { contextOf } from './context';
import { bookUpdateOf } from './engine/publish';
import { Market } from './market';
import { orderEntry } from './order-entry';
import type { VenueContext } from './service';
import { SERVICES } from './services';
import { COLLEAGUE } from './simulation/colleague';
import { scenarioSchema } from './simulation/scenario';
import { Simulation } from './simulation/simulation';
import { Sessions } from './sessions';

export const openingSchema = z.object({
  seed: z.int(),
  date: dateSchema,
  rules: dayRulesSchema,
  firms: z.array(z.string()),
  colleagues: z.array(z.string()),
  scenario: scenarioSchema,
  /** The day is run to this time before anybody can log on. */
  startAt: timeOfDaySchema.optional(),
  curve: z.object({ level: z.number(), slope: z.number() }).optional(),
  carry: z.record(z.string(), z.unknown()),
});
export type Opening = z.infer<typeof openingSchema>;

const from = { atUs: epochUsSchema, participant: z.string() };
/** Absent from days that were begun when a firm had only one session. */
const session = z.int().default(0);
export const inputSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('command'), ...from, session, command: commandSchema }),
  z.object({ kind: z.literal('control'), ...from, control: practiceControlSchema }),
  z.object({ kind: z.literal('logon'), ...from, session, cancelOnDisconnect: z.boolean() }),
  z.object({ kind: z.literal('disconnect'), ...from, session }),
]);
export type Input = z.infer<typeof inputSchema>;

type Handler<Message> = (participant: string, message: Message) => string | null;

export class TradingDay {
  readonly market: Market;
  readonly simulation: Simulation;
  readonly context: VenueContext;
  /** Every book once a minute up to `startAt`, for a terminal that finds the morning already over. */
  readonly morning: BookUpdate[][] = [];
  readonly sessions = new Sessions();
  private readonly carry: Record<string, unknown>;

  constructor(
    readonly opening: Opening,
    beforeMorning?: () => void,
  ) {
    const { seed, scenario, colleagues, curve } = opening;
    const market = (this.market = new Market(opening.rules, opening.firms));
    for (const listing of listingsOn(opening.rules)) market.list(listing);
    this.simulation = new Simulation(market, { seed, scenario, colleagues, curve });
    this.carry = structuredClone(opening.carry);
    this.context = contextOf(market, this.simulation, this.carry);
    market.services.push(orderEntry(market), ...SERVICES.map((create) => create(this.context)));
    market.services.push({ onTrade: (trade) => this.simulation.afterTrade(trade) });
    beforeMorning?.();
    this.runMorning(opening.startAt ? terminalInstant(opening.date, opening.startAt) : market.nowUs);
  }

  runUntil(atUs: EpochUs): void {
    this.market.scheduler.runUntil(Math.min(atUs, this.market.endUs));
  }

  /** Returns why a practice control was refused. A refused command is answered with a report. */
  apply(input: Input): string | null {
    const { participant } = input;
    let refusal: string | null = null;
    this.runUntil(input.atUs);
    if (input.kind === 'command') this.command(participant, input.session, input.command);
    else if (input.kind === 'control') refusal = this.control(participant, input.control);
    else if (input.kind === 'logon')
      this.sessions.logOn(participant, input.session, input.cancelOnDisconnect);
    else this.disconnect(participant, input.session);
    this.runUntil(input.atUs);
    this.market.feed.publishBooks();
    return refusal;
  }

  /** What the next day takes over. */
  legacy(): Pick<Opening, 'colleagues' | 'curve' | 'carry'> {
    const quoting = [...this.simulation.colleagues.values()].filter((colleague) => colleague.quoting);
    return {
      colleagues: quoting.map((colleague) => colleague.firm),
      curve: { ...this.simulation.curve.factors },
      // Through JSON, as it would come back after a restart.
      carry: JSON.parse(JSON.stringify(this.carry)) as Record<string, unknown>,
    };
  }

  private runMorning(untilUs: EpochUs): void {
    const { market } = this;
    for (let atUs = market.phaseStartUs('offer'); atUs < Math.min(untilUs, market.endUs); atUs += MINUTE_US) {
      this.runUntil(atUs);
      this.morning.push(market.visibleBooks().map((book) => bookUpdateOf(book, atUs)));
    }
    this.runUntil(untilUs);
  }

  private command(participant: string, session: number, command: Command): void {
    const reason = this.vetoOf(participant, command) ?? this.handle(participant, command);
    if (!reason) {
      this.sessions.accepted(participant, session, command);
      return this.simulation.colleagues.get(participant)?.notice(command);
    }
    this.market.feed.report(participant, {
      kind: 'rejected',
      requestId: command.requestId,
      isin: 'isin' in command ? command.isin : undefined,
      quoteId: 'quoteId' in command ? command.quoteId : undefined,
      reason,
    });
  }

  private vetoOf(participant: string, command: Command): string | null {
    if (command.kind === 'pull') return null;
    return this.market.firstVeto((service) => service.vetoCommand?.(participant, command));
  }

  private handle(participant: string, command: Command): string | null {
    for (const service of this.market.services) {
      const handler = service.commands?.[command.kind] as Handler<Command> | undefined;
      if (handler) return handler(participant, command);
    }
    return `This venue does not offer ${command.kind}`;
  }

  private control(participant: string, control: PracticeControl): string | null {
    if (control.action === 'setColleague')
      this.simulation.colleagues.get(participant)?.setQuoting(control.quoting);
    const refusals = this.market.services.map((service) => {
      const handler = service.controls?.[control.action] as Handler<PracticeControl> | undefined;
      return handler?.(participant, control);
    });
    return refusals.find(Boolean) ?? null;
  }

  /** The colleague's quotes stay: they come from another system, whose link is sound. */
  private disconnect(participant: string, session: number): void {
    const { exchange, services } = this.market;
    const cancels = this.sessions.end(participant, session);
    if (!cancels) return;
    for (const quote of exchange.quotesOf(participant)) {
      if (quote.state === 'live' && quote.algorithm !== COLLEAGUE.algorithm && cancels.covers(quote))
        exchange.suspend(quote, 'disconnected');
    }
    for (const ofTrader of cancels.traders)
      for (const service of services) service.onDisconnect?.(participant, { ofTrader });
  }
}
