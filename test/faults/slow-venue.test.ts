import { describe, expect, it } from 'vitest';
import type { Rig } from '../../src/main/hosts/practice/rig';
import { outagesSlice } from '../../src/shared/compliance/exemptions/outages';
import { rigFor } from '../support/rig';

const OLO = 'BE0000352618';
const QUIET = { scenario: { populated: false, activity: 0.1 } };

/** From the first message that `from` picks, the terminal hears nothing for five seconds. */
async function withSilence(rig: Rig, from: (text: string) => boolean, meanwhile: () => unknown) {
  const held: (() => void)[] = [];
  rig.link.carry = (deliver, text, direction) =>
    direction === 'toTerminal' && (held.length > 0 || from(text)) ? held.push(deliver) : deliver();
  await meanwhile();
  await rig.pass(5000);
  expect(rig.core.link).toEqual({ state: 'down', reason: 'The venue has gone silent' });
  rig.link.carry = (deliver) => deliver();
  for (const deliver of held) deliver();
  await rig.pass(1000);
}

const proposed = ({ core }: Rig) => core.facts.of('exemption').map(({ body }) => body.exemption);

describe('a venue that is slow, but whose link holds', () => {
  it('gives no outage for a morning that is being resent', async () => {
    const rig = await rigFor([OLO], { venue: { ...QUIET, startAt: '17:00' } });
    rig.link.unplugged = true;
    rig.link.cut();
    rig.venue.nextDay();
    rig.venue.advanceTo(rig.venue.nowUs + 5 * 3600e6);
    await withSilence(
      rig,
      (text) => text.includes('"snapshot"'),
      async () => {
        rig.link.unplugged = false;
        await rig.pass(1000);
      },
    );
    expect(rig.desk.date).toBe('2022-03-16');
    expect(rig.desk.slice(outagesSlice).outages).toEqual([]);
  });

  it('gives no outage for the rest of a day that it runs out', async () => {
    const rig = await rigFor([OLO], { venue: { ...QUIET, startAt: '15:00' } });
    await withSilence(
      rig,
      () => true,
      () => rig.venue.advanceTo(rig.venue.nowUs + 3600e6),
    );
    await rig.nextDay();
    expect(rig.desk.date).toBe('2022-03-16');
    expect(proposed(rig)).toEqual([]);
  });

  it('still gives one where the link was lost', async () => {
    const rig = await rigFor([OLO], { venue: { ...QUIET, startAt: '15:00' } });
    rig.link.cut();
    rig.venue.advanceTo(rig.venue.nowUs + 600e6);
    await rig.pass(5000);
    expect(proposed(rig)).toMatchObject([{ from: '15:00:00', to: '15:10:00' }]);
  });
});
