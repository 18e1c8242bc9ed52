// A recorded day scored again under other caps or readings.
import type { Supposition, WhatIf } from './api';
import type { Monitor } from '../../desk/monitor';
import { InputError } from '../../base/errors';
import { formatMicros, MICROS, parseTyped } from '../../market/units';
import type { ObligationName } from '../../obligations/caps';
import { evidenceUnder, figuresOf, type Evidence } from '../../obligations/evidence';

function supposedCap(
  { evidence, forecast }: Monitor,
  name: ObligationName,
  { caps, capChangePct }: Supposition,
): string | undefined {
  if (caps?.isin === evidence.obligation.listing.isin && caps[name].trim()) {
    const typed = parseTyped(caps[name], 'The cap');
    if (typed < 0) throw new InputError('A cap cannot be negative');
    return formatMicros(typed);
  }
  const { cap } = forecast[name];
  const known = cap.basis === 'final' || cap.basis === 'estimate' ? cap.value : null;
  return known === null || capChangePct === 0
    ? undefined
    : formatMicros(Math.round(known * (1 + capChangePct / 100) * MICROS));
}

function supposed(monitor: Monitor, supposition: Supposition): Evidence | null {
  const { isin, spreadUnit } = monitor.evidence.obligation.listing;
  const other = evidenceUnder(monitor.evidence, { readings: supposition.readings ?? {} });
  if (!other) return null;
  // A cap or a peer's spread in another unit says nothing about this one.
  const sameUnit = other.obligation.listing.spreadUnit === spreadUnit;
  const asked = sameUnit ? supposition : { ...supposition, capChangePct: 0 };
  const { venue, peers } = sameUnit ? other : { venue: null, peers: [] };
  const commitmentsCap = supposedCap(monitor, 'commitments', asked) ?? venue?.commitmentsCap;
  const strategyCap = supposedCap(monitor, 'strategy', asked) ?? venue?.strategyCap;
  return { ...other, peers, venue: { ...venue, isin, commitmentsCap, strategyCap } };
}

export function supposedRows(monitors: readonly Monitor[], supposition: Supposition): WhatIf['rows'] {
  return monitors.flatMap((monitor) => {
    const other = supposed(monitor, supposition);
    return other ? [{ recorded: figuresOf(monitor.evidence), supposed: figuresOf(other) }] : [];
  });
}
