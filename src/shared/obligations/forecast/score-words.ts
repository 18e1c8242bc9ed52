// How an estimate's record is put, on screen and on the command line.
import { counted } from '../../base/words';
import type { EstimateScore } from './backtest';

/** Of an estimate that rests on no venue report. */
export const UNCALIBRATED = 'uncalibrated';

export const PLACE_WORDS = {
  below: 'Below the band',
  inside: 'In the band',
  above: 'Above the band',
  atFloor: 'At its floor',
};

export function shareText(share: number, decimals = 0): string {
  return `${(100 * share).toFixed(decimals)}%`;
}

export function scoreSentences(score: EstimateScore): string[] {
  const { caps, inside, below, above, width, error, previousError, errorRatio } = score;
  const sentences = [
    `The band held ${inside} of ${counted(caps, 'cap')} (${shareText(inside / caps)}), and aims at 90%. Its median width was ${shareText(width)} of the cap.`,
    `Below it, the side that loses the day: ${below}. Above it: ${above}.`,
    `The median error was ${shareText(error, 1)}.`,
  ];
  if (previousError === null || errorRatio === null) return sentences;
  const against = `Going by the last cap erred by ${shareText(previousError, 1)}; on those days the estimate erred ${errorRatio.toFixed(2)} times as much.`;
  return [...sentences, against];
}
