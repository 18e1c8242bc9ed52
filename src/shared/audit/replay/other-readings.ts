// A recorded day scored again under other caps or readings.
import type { Supposition, WhatIf } from './api';
import { Desk } from '../../desk/desk';
import { figuresOf, monitorOf } from '../../desk/monitor';
import { InputError } from '../../base/errors';
import { formatMicros, MICROS, parseTyped } from '../../market/units';
import type { ObligationName } from '../../obligations/caps';

function supposedCap(
  recorded: Desk,
  isin: string,
  name: ObligationName,
  { caps, capChangePct }: Supposition,
): string | undefined {
  if (caps?.isin === isin && caps[name].trim()) {
    const typed = parseTyped(caps[name], 'The cap');
    if (typed < 0) throw new InputError('A cap cannot be negative');
    return formatMicros(typed);
  }
  const cap = monitorOf(recorded, isin)?.forecast[name].cap;
  const known = cap?.basis === 'final' || cap?.basis === 'estimate' ? cap.value : null;
  return known === null || capChangePct === 0
    ? undefined
    : formatMicros(Math.round(known * (1 + capChangePct / 100) * MICROS));
}

export function whatIf(recorded: Desk, supposition: Supposition): WhatIf {
  const desk = new Desk(structuredClone(recorded.state), recorded.slices);
  const { rules, nowUs } = desk.state;
  const readings = supposition.readings ?? rules.readings;
  desk.apply({
    kind: 'rulesChanged',
    rules: { ...rules, readings },
    reason: 'What-if',
    venueUs: nowUs,
    localUs: nowUs,
  });

  const rows = [...recorded.terms].flatMap(([isin, { listing, obligation }]) => {
    const supposed = desk.obligation(isin);
    if (!obligation || !supposed) return [];
    // A cap in another unit says nothing about this one.
    const sameUnit = supposed.listing.spreadUnit === listing.spreadUnit;
    const asked = sameUnit ? supposition : { ...supposition, capChangePct: 0 };
    const instrument = desk.touch(isin);
    const venue = sameUnit ? instrument.venue : null;
    const commitmentsCap = supposedCap(recorded, isin, 'commitments', asked) ?? venue?.commitmentsCap;
    const strategyCap = supposedCap(recorded, isin, 'strategy', asked) ?? venue?.strategyCap;
    instrument.venue = { ...venue, isin, commitmentsCap, strategyCap };
    return { recorded: figuresOf(recorded, obligation), supposed: figuresOf(desk, supposed) };
  });
  return { readings, rows };
}
