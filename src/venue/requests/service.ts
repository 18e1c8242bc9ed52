// The ways to trade outside the book: requests for quote, click-to-trade and trade registration.
import { REQUEST_KINDS, requestFault, type RequestCommand } from '../../shared/trading/rfq/rules';
import type { ServiceFactory } from '../service';
import { ClickToTrade } from './click-to-trade';
import { rolesOf, type PullScope } from './parties';
import { Registrations } from './registrations';
import { Rfqs } from './rfqs';
import { SimulatedAnswers, type Send } from './simulated-answers';
import { SimulatedRequests } from './simulated-requests';

const SIMULATED_STAMP = {
  requestId: 'simulated',
  trader: 'T1',
  algorithm: null,
  capacity: 'ownAccount',
} as const;

export const requestsService: ServiceFactory = (venue) => {
  const send: Send = (participant, command) => handle(participant, { ...command, ...SIMULATED_STAMP });
  const answers = new SimulatedAnswers(venue, send);
  const simulated = new SimulatedRequests(venue, send);
  const rfqs = new Rfqs(venue, answers);
  const registrations = new Registrations(venue, (registration) => answers.proposed(registration));
  const clicks = new ClickToTrade(venue);

  function carryOut(participant: string, command: RequestCommand): string | null {
    switch (command.kind) {
      case 'sendRfq':
        return rfqs.ask(participant, command);
      case 'answerRfq':
      case 'withdrawRfqAnswer':
      case 'passRfq':
        return rfqs.answer(participant, command);
      case 'acceptRfq':
        return rfqs.accept(participant, command);
      case 'cancelRfq':
        return rfqs.cancel(participant, command);
      case 'watchDealerPrices':
        return clicks.watch(participant, command);
      case 'clickToTrade':
        return clicks.click(participant, command);
      case 'registerFromScratch':
      case 'registerFromBest':
        return registrations.start(participant, command);
      case 'withdrawRegistration':
        return registrations.withdraw(participant, command);
      default:
        return registrations.reply(participant, command);
    }
  }

  function handle(participant: string, command: RequestCommand): string | null {
    const standing = {
      nowUs: venue.nowUs,
      roles: rolesOf(venue, participant),
      listingOf: (isin: string) => venue.listings.get(isin),
      tradingFault: (isin: string) => venue.tradingFault(isin),
    };
    return requestFault(standing, command) ?? carryOut(participant, command);
  }

  function pull(participant: string, scope: PullScope = {}): void {
    rfqs.pull(participant, scope);
    registrations.pull(participant, scope);
  }

  function close(isin?: string): void {
    rfqs.close(isin);
    registrations.close(isin);
  }

  return {
    commands: Object.fromEntries([...REQUEST_KINDS].map((kind) => [kind, handle])),
    controls: { provokeRequest: (firm, { request }) => simulated.provoke(firm, request) },
    onPull: pull,
    onDisconnect: pull,
    onSuspended: pull,
    onDelisted: close,
    onPhase(phase) {
      if (phase === 'open' && venue.sendsOrders) simulated.sendAtRandom();
      if (phase === 'closed') close();
    },
  };
};
