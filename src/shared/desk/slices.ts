import type { Slice } from './slice';

export const SLICES: readonly Slice<unknown>[] = [];
