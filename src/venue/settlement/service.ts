// After the trade: confirmations, statistics and the list of participants. All of it is simulated.
import { daysBetween } from '../../shared/market/dates';
import { ROLE_NAMES } from '../../shared/protocol/roles';
import type { TradeSide } from '../../shared/protocol/fields';
import type { ReportOf } from '../../shared/protocol/reports';
import type { Listing } from '../../shared/rulebook/listing';
import { isIndexed, routeOf } from '../../shared/trading/post-trade/settlement/settlement';
import type { ServiceFactory, Trade, VenueContext } from '../service';
import { MarketStatistics } from './statistics';

type Participant = ReportOf<'participants'>['rows'][number];

/** Every fourth simulated bank stays outside the central counterparty, so that both routes occur. */
const NON_MEMBER_EVERY = 4;
const INDEX = { baseDate: '2018-01-01', yearlyGrowth: 1.02, decimals: 5 };

function participantsOf({ firms, simulatedRoles }: VenueContext): Participant[] {
  return [
    ...firms.map((firm) => ({ participant: firm, name: firm, role: 'Terminal user', clearingMember: true })),
    ...[...simulatedRoles].map(([participant, role], index) => ({
      participant,
      name: `Simulated bank ${index + 1}`,
      role: ROLE_NAMES[role],
      clearingMember: (index + 1) % NON_MEMBER_EVERY !== 0,
    })),
  ];
}

function simulatedIndexRatio({ settlement }: Listing): string {
  return (INDEX.yearlyGrowth ** (daysBetween(INDEX.baseDate, settlement) / 365)).toFixed(INDEX.decimals);
}

export const settlementService: ServiceFactory = (venue) => {
  const participants = new Map(participantsOf(venue).map((it) => [it.participant, it]));
  const statistics = new MarketStatistics(venue);

  function confirm({ tradeId, buyer, seller }: Trade, listing: Listing, side: TradeSide): void {
    const [own, other] = side === 'buy' ? [buyer, seller] : [seller, buyer];
    const bothMembers = [own, other].every(
      ({ participant }) => participants.get(participant)?.clearingMember,
    );
    // The simulated central counterparty takes euro instruments only.
    const cleared = bothMembers && listing.classRules.cleared === true;
    venue.report(own.participant, {
      kind: 'confirmation',
      tradeId,
      settlementDate: listing.settlement,
      route: routeOf(side, cleared),
      counterparty: cleared ? null : (participants.get(other.participant)?.name ?? other.participant),
      account: `${cleared ? 'Clearing' : 'Custody'} ${own.participant}`,
      indexRatio: isIndexed(listing) ? simulatedIndexRatio(listing) : undefined,
    });
  }

  return {
    onTrade(trade) {
      const listing = venue.listings.get(trade.isin);
      if (listing) for (const side of ['buy', 'sell'] as const) confirm(trade, listing, side);
      statistics.add(trade);
    },
    onTradeCancelled: ({ isin }) => statistics.update(isin),
    onPhase(phase) {
      if (phase === 'closed') statistics.close();
      if (phase !== 'preMarket') return;
      venue.reportToAll({ kind: 'participants', rows: [...participants.values()] });
      statistics.start();
    },
    marketSnapshot: () => statistics.snapshot(),
  };
};
