import type { Drill } from '../../protocol/drills';

/** So that a replay can tell a rehearsal from what the simulated market did by itself. */
export type DrillEvent = { kind: 'drillStarted'; drill: Drill; isin?: string; trader: string };
