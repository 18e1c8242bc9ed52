// An instrument's cap estimates through the day. Only its chart reads any but the last.
import { appendBytes, newByteLog, type ByteLog } from '../base/byte-log';
import type { EpochUs } from '../market/time';
import type { CapEstimate } from '../obligations/forecast/types';

interface EstimatePoint {
  atUs: EpochUs;
  estimate: CapEstimate | null;
}

export interface EstimateLog {
  /** All but the last, as JSON with a comma after each. */
  earlier: ByteLog;
  last: EstimatePoint | null;
}

const encoder = new TextEncoder();
const decoder = new TextDecoder();

export function newEstimateLog(): EstimateLog {
  return { earlier: newByteLog(), last: null };
}

export function addEstimate(log: EstimateLog, point: EstimatePoint): void {
  if (log.last) appendBytes(log.earlier, encoder.encode(`${JSON.stringify(log.last)},`));
  log.last = point;
}

export function estimatesOf({ earlier: { bytes, length }, last }: EstimateLog): EstimatePoint[] {
  if (!last) return [];
  return JSON.parse(
    `[${decoder.decode(bytes.subarray(0, length))}${JSON.stringify(last)}]`,
  ) as EstimatePoint[];
}
