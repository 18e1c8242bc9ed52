import type { EpochUs } from '../../market/time';
import { appetiteSchema, type Appetite } from '../../obligations/forecast/appetite';
import { method, topic } from '../../protocol/channel';

/** `chosen` is null while the default holds. */
export const appetiteTopic = topic<{ appetite: Appetite; chosen: { by: string; atUs: EpochUs } | null }>(
  'appetite',
);

export const setAppetite = method('setAppetite', appetiteSchema);
