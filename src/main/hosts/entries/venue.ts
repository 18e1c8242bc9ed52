import { runVenueChild } from '../practice/venue-child';

runVenueChild();
