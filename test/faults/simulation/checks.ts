import assert from 'node:assert/strict';
import { dayPath } from '../../../src/main/storage/journal/folder';
import { PARTICIPANT } from '../../../src/main/hosts/practice/first-start';
import type { Rig } from '../../../src/main/hosts/practice/rig';
import { withDay } from '../../../src/main/storage/records/reading';
import type { FaultyDisk } from '../../support/faulty-disk';
import { present } from '../../support/present';
import { quotedUsAt, quotedUsOn, standingAt, standingOn } from '../../support/venue-truth';
import { ISINS } from './traders';
import { unobservedUs } from '../../../src/shared/obligations/evidence';

/** Holds at every moment, also in the middle of a fault. */
export function checkQuotedTime({ desk, venue }: Rig) {
  for (const isin of ISINS) {
    const obligation = present(desk.obligations(isin)[0]);
    const { nowUs } = desk.state;
    const [oursUs, theirsUs] = [quotedUsOn(desk, isin), quotedUsAt(venue, isin, obligation.counted, nowUs)];
    const doubtUs = unobservedUs(obligation, desk.unobserved(isin), nowUs);
    assert.ok(oursUs <= theirsUs, `${isin}: ${oursUs} µs are counted, and the venue has ${theirsUs}`);
    assert.ok(
      oursUs + doubtUs >= theirsUs,
      `${isin}: ${theirsUs - oursUs - doubtUs} quoted µs are called missed`,
    );
  }
}

export function checkAgreement({ desk, venue }: Rig) {
  for (const isin of ISINS)
    assert.deepEqual(standingOn(desk, isin), standingAt(venue, isin), `${isin} differs from the venue's`);
}

export function checkNothingLost({ core, venue }: Rig, disk: FaultyDisk) {
  const stored = withDay(dayPath(core.dataDir, 'practice', venue.date), (reader) => [
    ...reader.events({ bulk: false }),
  ]);
  const byPosition = new Map(stored.map(({ position, event }) => [position, event]));
  for (const [position, event] of disk.acknowledged)
    assert.deepEqual(byPosition.get(position), event, `acknowledged entry ${position} is lost or changed`);
}

/** Sets the checks' own sum against the venue's scorer. It needs every quote to be out of the book. */
export function checkAgainstVenueReport({ desk, venue }: Rig) {
  for (const { isin, quotedSeconds } of venue.market.scores.reportFor(PARTICIPANT)) {
    const sumUs = quotedUsAt(venue, isin, present(desk.obligations(isin)[0]).counted);
    assert.equal(sumUs, Math.round(Number(quotedSeconds) * 1e6), `${isin}: the venue scores another time`);
  }
}
