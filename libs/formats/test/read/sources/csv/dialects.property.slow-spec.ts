import { expectRoundTrips } from './round-trip.js';

it('reads back any table, written in any dialect', () => expectRoundTrips(150));
