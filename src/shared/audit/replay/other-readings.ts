// A recorded day scored again under other caps or readings.
import type { Supposition, WhatIf } from './api';
import type { Monitor, SchemeMonitor } from '../../desk/monitor';
import { InputError } from '../../base/errors';
import { formatMicros, MICROS, parseTyped } from '../../market/units';
import { evidenceUnder, figuresOf, type Evidence } from '../../obligations/evidence';

function supposedCap(
  { evidence, outlook: { scheme, cap } }: SchemeMonitor,
  { caps, capChangePct }: Supposition,
): string | undefined {
  const text = caps?.isin === evidence.obligation.listing.isin && caps.typed[scheme]?.trim();
  if (text) {
    const typed = parseTyped(text, 'The cap');
    if (typed < 0) throw new InputError('A cap cannot be negative');
    return formatMicros(typed);
  }
  const known = cap.basis === 'final' || cap.basis === 'estimate' ? cap.value : null;
  return known === null || capChangePct === 0
    ? undefined
    : formatMicros(Math.round(known * (1 + capChangePct / 100) * MICROS));
}

function supposed(monitor: SchemeMonitor, supposition: Supposition): Evidence | null {
  const other = evidenceUnder(monitor.evidence, { readings: supposition.readings ?? {} });
  if (!other) return null;
  // A cap or a peer's spread in another unit says nothing about this one.
  const sameUnit = other.obligation.scheme.spreadUnit === monitor.outlook.unit;
  const asked = sameUnit ? supposition : { ...supposition, capChangePct: 0 };
  const { venue, peers } = sameUnit ? other : { venue: null, peers: [] };
  const cap = supposedCap(monitor, asked);
  // The venue's ratio is for its own cap, and would be taken to dispute the ratio under this one.
  return { ...other, peers, venue: cap === undefined ? venue : { ...venue, cap, ratio: undefined } };
}

export function supposedRows(monitors: readonly Monitor[], supposition: Supposition): WhatIf['rows'] {
  return monitors
    .flatMap(({ schemes }) => schemes)
    .flatMap((monitor) => {
      const other = supposed(monitor, supposition);
      return other ? [{ recorded: figuresOf(monitor.evidence), supposed: figuresOf(other) }] : [];
    });
}
