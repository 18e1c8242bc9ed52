import { describe, expect, it } from 'vitest';
import { dayPath } from '../../../src/main/storage/journal/folder';
import { evaluateRecords } from '../../../src/main/storage/records/evaluate-records';
import { eventsOfKinds, withDay } from '../../../src/main/storage/records/reading';
import { RecordSet } from '../../../src/main/storage/records/record-set';
import type { Rig } from '../../../src/main/hosts/practice/rig';
import { upgraded, versioned, type Upgrader } from '../../../src/shared/desk/versions';
import { HOUR_US } from '../../../src/shared/market/time';
import { BOND, quietRig, quoteBetween } from '../compliance/standings/support';

const DATE = '2022-03-15';
const TIMES = { venueUs: 1, localUs: 2 };

async function figuresAtClose(rig: Rig) {
  await rig.finishDay(4 * HOUR_US);
  const records = new RecordSet([rig.core.dataDir], 'practice');
  const day = evaluateRecords(records).days.find(({ isin }) => isin === BOND);
  return { day, warnings: [...records.warnings] };
}

describe('an event that cannot be folded', () => {
  it.each([
    ['quote', { isin: BOND, quoteId: 'Q', state: 'live', bid: { price: { toString: 0 } } }],
    ['rulesChanged', { rules: { date: DATE }, reason: '' }],
  ])('(%s) stops no start, is reported, and leaves its figures undetermined', async (kind, fields) => {
    const rig = await quietRig();
    await quoteBetween(rig, '09:00', '15:00');
    const { nowUs } = rig.desk.state;
    // Past the recorder's checks, as an older release would have written it.
    rig.core.recorder.journal.append({ kind, ...fields, venueUs: nowUs, localUs: nowUs });
    await rig.restart();

    const warning = expect.stringMatching(new RegExp(`"${kind}" entry.* of ${DATE} 15:00.* was set aside`));
    expect([rig.core.link.state, [...rig.core.warnings]]).toEqual(['up', [warning]]);
    expect(await figuresAtClose(rig)).toMatchObject({
      day: { coverage: 'incomplete' },
      warnings: [warning],
    });
  });

  it('leaves the figures alone where it bears on none', async () => {
    const rig = await quietRig();
    await quoteBetween(rig, '09:00', '15:00');
    rig.core.recorder.record({ kind: 'monthCarried', months: null });
    const warning = expect.stringContaining('"monthCarried" entry');
    expect([...rig.core.warnings]).toEqual([warning]);
    expect(await figuresAtClose(rig)).toMatchObject({ day: { coverage: 'complete' }, warnings: [warning] });
  });
});

it('records an invalid event as set aside, with all that it held', async () => {
  const rig = await quietRig();
  rig.core.recorder.record({ kind: 'clockDrift', how: 'jump', offsetMs: NaN });
  await rig.core.flush();
  const stored = withDay(dayPath(rig.core.dataDir, 'practice', DATE), (reader) =>
    eventsOfKinds(reader, ['clockDrift', 'setAside']),
  );
  const text = expect.stringContaining('"how":"jump","offsetMs":"NaN"');
  expect(stored).toMatchObject([{ kind: 'setAside', of: 'clockDrift', text }]);
  expect([...rig.core.warnings]).toEqual([expect.stringContaining('offsetMs cannot be stored')]);
});

describe('versions of an event', () => {
  const steps: Upgrader[] = [
    ({ why, ...event }) => ({ ...event, reason: (why as string).trim() }),
    (event) => ({ ...event, venue: 'MTS' }),
  ];
  const upgraders = new Map([['gap', steps]]);
  const current = { kind: 'gap', reason: 'lost', venue: 'MTS', ...TIMES };

  it('are all read in the latest shape', () => {
    const stored = [
      { kind: 'gap', why: ' lost ', ...TIMES },
      { kind: 'gap', reason: 'lost', v: 2, ...TIMES },
      versioned(current, upgraders),
    ];
    expect(stored.map((event) => upgraded(event, upgraders))).toEqual([current, current, current]);
  });

  it('cost nothing while a kind has only one', () => {
    expect(versioned(current, new Map())).toBe(current);
    expect(upgraded(current, new Map())).toBe(current);
  });

  it('set aside one that cannot be upgraded, and refuse one from a newer release', () => {
    expect(upgraded({ kind: 'gap', ...TIMES }, upgraders)).toMatchObject({ kind: 'setAside', of: 'gap' });
    expect(() => upgraded({ ...current, v: 4 }, upgraders)).toThrow(/version 4.*reads up to 3/);
  });
});
