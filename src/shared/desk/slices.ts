import { haltsSlice } from '../halts/slice';
import { noticesSlice } from '../notices/slice';
import type { Slice } from './slice';

export const SLICES: readonly Slice<unknown>[] = [haltsSlice, noticesSlice];
