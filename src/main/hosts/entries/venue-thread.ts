import { serveVenueThread } from '../practice/venue-thread';

serveVenueThread();
