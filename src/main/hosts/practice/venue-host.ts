// Runs the venue in this process: for the child that a terminal starts, and for `bestfive venue`.
import { serveVenue, type ServeOptions, type VenueServer } from '../../../venue/server';
import { FolderStore } from '../../../venue/store';
import { Venue, type VenueOptions } from '../../../venue/venue';

export interface HostedVenueOptions extends Omit<VenueOptions, 'store' | 'monotonicMs'> {
  /** Holds the venue's state, so that it goes on after a restart. */
  folder: string;
}

export async function hostVenue(
  options: HostedVenueOptions,
  serve: ServeOptions,
): Promise<VenueServer & { venue: Venue }> {
  const store = new FolderStore(options.folder);
  try {
    const venue = new Venue({ ...options, store, monotonicMs: () => performance.now() });
    const server = await serveVenue(venue, serve);
    return { venue, url: server.url, close: () => server.close().then(() => store.close()) };
  } catch (error) {
    store.close();
    throw error;
  }
}
