// Holds each firm to its roles, whether the terminal or the simulated colleague acts for it.
import { z } from 'zod';
import { commandRoleFault, quoteRoleFault, rolesSchema, type Roles } from '../../shared/protocol/roles';
import type { QuoteEntry, ServiceFactory, VenueContext } from '../service';

const carriedSchema = z.array(z.tuple([z.string(), rolesSchema])).default([]);

export function rolesOfFirms(venue: VenueContext): Map<string, Roles> {
  return new Map(carriedSchema.parse(venue.carried('roles')));
}

export const rolesService: ServiceFactory = (venue) => {
  const rolesByFirm = rolesOfFirms(venue);

  function vetoQuote({ participant, isin, marketMaking }: QuoteEntry): string | null {
    const roles = rolesByFirm.get(participant);
    const listing = roles && venue.listings.get(isin);
    return listing ? quoteRoleFault(roles, listing.instrument.class, marketMaking) : null;
  }

  return {
    controls: {
      setRoles(participant, { roles }) {
        rolesByFirm.set(participant, roles);
        venue.carry('roles', [...rolesByFirm]);
        for (const quote of venue.quotesOf(participant)) {
          if (vetoQuote(quote)) venue.withdrawQuote(participant, quote.isin, quote.quoteId);
        }
        return null;
      },
    },
    vetoQuote,
    vetoCommand(participant, command) {
      const listing = 'isin' in command && command.isin ? venue.listings.get(command.isin) : undefined;
      return listing
        ? commandRoleFault(rolesByFirm.get(participant) ?? {}, listing.instrument.class, command)
        : null;
    },
  };
};
