// Shows where the venue's lists differed from the records, and records how far the workstation's clock is off.
import { linkHealthTopic, type LinkHealthView } from '../../../shared/trading/links/api';
import type { Desk } from '../../../shared/desk/desk';
import type { LinkEvent } from '../../../shared/trading/links/events';
import { differencesOf, linksSlice } from '../../../shared/trading/links/slice';
import { SECOND_US } from '../../../shared/market/time';
import type { Core } from '../../core/core';
import type { Station } from '../../core/station';

const MAX_DIFFERENCES_SHOWN = 500;
const SAMPLE_MS = 10_000;
const RECORDED_DRIFT_MS = 100;
const WARNED_DRIFT_MS = 1000;
const JUMP_US = 2 * SECOND_US;

function driftWords({ how, offsetMs }: LinkEvent): string {
  const seconds = `${(Math.abs(offsetMs) / 1000).toFixed(1)} s`;
  if (how === 'jump') return `This workstation's clock jumped back ${seconds}`;
  return `This workstation's clock is ${seconds} ${offsetMs < 0 ? 'behind' : 'ahead of'} the venue's`;
}

function differenceCount(desk: Desk): number {
  return desk.state.differences.length + desk.slice(linksSlice).differences.length;
}

function healthOf(desk: Desk): LinkHealthView {
  const drift = desk.slice(linksSlice).drifts.at(-1);
  const latest = differencesOf(desk).slice(-MAX_DIFFERENCES_SHOWN).reverse();
  return {
    differences: latest.map((it) => ({ ...it, description: desk.describe(it.isin) })),
    drift: drift ? { atUs: drift.venueUs, words: driftWords(drift) } : null,
  };
}

export function linkHealthFeature(station: Station): void {
  station.registry.publishDesk(linkHealthTopic, {
    view: healthOf,
    revision: (desk) => differenceCount(desk) + desk.slice(linksSlice).drifts.length,
  });
}

export function clockDriftFeature(core: Core): void {
  const { recorder, clock } = core;
  let lastLocalUs = 0;
  let recordedMs = 0;
  let sample: { sinceMs: number; offsetMs: number } | null = null;

  function record(how: LinkEvent['how'], offsetMs: number): void {
    const event: LinkEvent = { kind: 'clockDrift', how, offsetMs: Math.round(offsetMs) };
    recorder.record(event);
    if (Math.abs(offsetMs) >= WARNED_DRIFT_MS)
      core.warn(`${driftWords(event)}. Figures follow the venue's time.`);
  }

  /** The quickest message of a while is the best measure, since delay only ever adds to the offset. */
  function measure(offsetMs: number): void {
    const nowMs = clock.monotonicMs();
    sample = {
      sinceMs: sample?.sinceMs ?? nowMs,
      offsetMs: Math.min(offsetMs, sample?.offsetMs ?? Infinity),
    };
    if (nowMs - sample.sinceMs < SAMPLE_MS) return;
    if (Math.abs(sample.offsetMs - recordedMs) >= RECORDED_DRIFT_MS)
      record('offset', (recordedMs = sample.offsetMs));
    sample = null;
  }

  recorder.recorded.on(({ kind, venueUs, localUs }) => {
    if (kind === 'dayOpened') recordedMs = 0;
    if (kind !== 'confirmed' || recorder.sealed) return;
    if (localUs < lastLocalUs - JUMP_US) record('jump', (localUs - lastLocalUs) / 1000);
    lastLocalUs = localUs;
    // A simulated clock says nothing of this one, and neither does a resend.
    if (core.mode === 'live' && core.desk?.synchronised) measure((localUs - venueUs) / 1000);
    else sample = null;
  });
}
