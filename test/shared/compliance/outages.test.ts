import { describe, expect, it } from 'vitest';
import { newProposals } from '../../../src/shared/compliance/exemptions/outages';
import { BOND, deskFor } from './support';

function outage(from: string, to?: string) {
  const day = deskFor();
  day.snapshot('07:30');
  day.runTo(from);
  day.local(from, { kind: 'link', state: 'down', reason: 'no heartbeat' });
  if (to) day.snapshot(to);
  return day.desk;
}

const times = (proposals: ReturnType<typeof newProposals>) =>
  proposals.map(({ exemption }) => [exemption.from, exemption.to]);

describe('proposed exemptions', () => {
  it('cover the part of an outage that lies in the window', () => {
    expect(times(newProposals(outage('07:40', '08:20'), false))).toEqual([['08:00:00', '08:20:00']]);
    expect(newProposals(outage('07:40', '07:55'), false)).toEqual([]);
    expect(newProposals(outage('10:00', '10:00:59'), false)).toEqual([]);
  });

  it('wait for an outage to end, or for the day to', () => {
    expect(newProposals(outage('16:00'), false)).toEqual([]);
    expect(times(newProposals(outage('16:00'), true))).toEqual([['16:00:00', '17:30:00']]);
  });

  it('cover a halt', () => {
    const day = deskFor();
    day.report('10:00', {
      kind: 'halt',
      isin: BOND,
      haltType: 'static',
      reason: 'price move',
      expectedEndUs: null,
    });
    day.report('10:05', { kind: 'haltEnded', isin: BOND });
    expect(newProposals(day.desk, false)).toMatchObject([
      { exemption: { from: '10:00:00', to: '10:05:00', reason: 'Trading halt: price move' } },
    ]);
  });
});
