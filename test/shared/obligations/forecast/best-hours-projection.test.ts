import fc from 'fast-check';
import Fraction from 'fraction.js';
import { expect, test } from 'vitest';
import { exact, MICROS } from '../../../../src/shared/market/units';
import { bestHours } from '../../../../src/shared/obligations/best-hours';
import { capAt } from '../../../../src/shared/obligations/caps';
import { BestHoursProjection } from '../../../../src/shared/obligations/forecast/best-hours-projection';
import { copyTally, newLedger } from '../../../../src/shared/obligations/ledger';
import type { Obligation } from '../../../../src/shared/obligations/obligation';
import { addTimeAt } from '../../../../src/shared/obligations/time-by-spread';

const HOUR_US = 3_600_000_000;
const minSize = 10 * MICROS;

// Round values make ties, and the others miss a tie by less than a double can tell.
const stints = fc.record({
  spread: fc.oneof(
    fc.constantFrom(-MICROS, MICROS, 2 * MICROS, 3 * MICROS, 1e9 * MICROS),
    fc.integer({ min: 1, max: 4 * MICROS }),
  ),
  size: fc.constantFrom(5 * MICROS, minSize - 1, minSize, minSize + 1, 15 * MICROS),
  forUs: fc.oneof(fc.constantFrom(0, 1, HOUR_US, 2 * HOUR_US), fc.nat(3 * HOUR_US)),
});
const lengths = fc.constantFrom(new Fraction(5 * HOUR_US), new Fraction(20 * HOUR_US, 7));

test('its sums in doubles pass and fail exactly as the fractions do, at a tie and a hair from it', () => {
  fc.assert(
    fc.property(fc.array(stints, { maxLength: 8 }), stints, lengths, (quoted, stint, requiredUs) => {
      const { tally } = newLedger();
      for (const { spread, size, forUs } of quoted)
        if (forUs > 0) addTimeAt(tally.tightest, spread, size, forUs);
      const projection = new BestHoursProjection({ minSize, requiredUs } as Obligation, tally);
      const whole = copyTally(tally);
      addTimeAt(whole.tightest, stint.spread, stint.size, stint.forUs);
      const { best } = bestHours(whole, requiredUs);
      expect(projection.averages(stint) === null).toBe(best === null);
      if (!best) return;

      expect(projection.sizeHolds(stint)).toBe(best.size.gte(exact(minSize)));
      expect(projection.averages(stint)?.size).toBeCloseTo(best.size.valueOf(), 9);
      const hair = new Fraction(1n, 10n ** 20n);
      const limits = [best.spread, best.spread.sub(hair), best.spread.add(hair), new Fraction(2)];
      for (const cap of limits.flatMap((limit) => [capAt('final', limit), capAt('final', limit, true)]))
        expect(projection.spreadHolds(stint, cap)).toBe(cap.admits(best.spread));
    }),
    { seed: 1, numRuns: 600 },
  );
});
