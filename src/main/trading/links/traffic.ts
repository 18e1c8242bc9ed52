import { recentTraffic } from '../../../shared/trading/links/api';
import { ProfileSession } from '../../connectivity/links/profile-session';
import type { Core } from '../../core/core';

export function trafficFeature({ registry, session }: Core): void {
  registry.serve(recentTraffic, ({ role, heartbeats }) =>
    session instanceof ProfileSession ? (session.traffic.get(role)?.recent(heartbeats) ?? []) : [],
  );
}
