// Watches the live desk, and records an alert for each cause that it finds.
import {
  ceasedToCount,
  latestStartNear,
  titleOf,
  type Finding,
} from '../../../shared/compliance/alerts/causes';
import { alertsSlice, openAlerts } from '../../../shared/compliance/alerts/slice';
import { alertsSetting } from '../../../shared/compliance/alerts/api';
import { groupBy } from '../../../shared/base/collections';
import type { Reason } from '../../../shared/desk/counting';
import type { Desk } from '../../../shared/desk/desk';
import type { DeskEvent } from '../../../shared/desk/events';
import { MINUTE_US } from '../../../shared/market/time';
import type { Core } from '../../core/core';
import { onRounds } from '../../core/rounds';
import type { Steps } from '../../../shared/base/steps';

/** Long enough to gather what one cause does to many instruments, and to let an instant refill pass. */
const GATHER_MS = 250;
const CONCERN_ONE = new Set(['quote', 'estimate']);
const CONCERN_ALL = new Set(['link', 'gap', 'snapshot', 'phase', 'rulesChanged']);

class AlertWatch {
  private readonly reasons = new Map<string, Reason>();
  private readonly startsAnnounced = new Set<string>();
  private readonly changed = new Set<string>();
  private readonly findings: Finding[] = [];
  /** Set from the first change until the look at it has ended. */
  private cancel: (() => void) | null = null;
  private stopped = false;

  constructor(private readonly core: Core) {}

  stop(): void {
    this.cancel?.();
    this.stopped = true;
  }

  heard(event: DeskEvent): void {
    if (event.kind === 'dayOpened') {
      this.reasons.clear();
      this.startsAnnounced.clear();
    }
    if (CONCERN_ALL.has(event.kind))
      for (const isin of this.core.desk?.terms.keys() ?? []) this.lookSoon(isin);
    else if (CONCERN_ONE.has(event.kind) && 'isin' in event && event.isin) this.lookSoon(event.isin);
  }

  visit(desk: Desk, isin: string): void {
    const leadUs = this.core.settings.get(alertsSetting).leadMinutes * MINUTE_US;
    const finding = latestStartNear(desk, isin, leadUs);
    if (finding && !this.startsAnnounced.has(isin)) this.findings.push(finding);
    if (finding) this.startsAnnounced.add(isin);
    else this.startsAnnounced.delete(isin);
    this.lookSoon(isin);
  }

  private lookSoon(isin: string): void {
    if (this.stopped) return;
    this.changed.add(isin);
    this.cancel ??= this.core.clock.after(GATHER_MS, () =>
      this.core.inBackground(this.core.turns.run(this.look())),
    );
  }

  private get openDesk(): Desk | null {
    return this.stopped || this.core.recorder.sealed ? null : this.core.desk;
  }

  private *look(): Steps<void> {
    try {
      for (const isin of [...this.changed]) {
        if (this.core.desk) yield* this.core.desk.tallySteps();
        this.changed.delete(isin);
        const desk = this.openDesk;
        if (!desk) continue;
        const { now, finding } = ceasedToCount(desk, isin, this.reasons.get(isin));
        this.reasons.set(isin, now);
        if (finding) this.findings.push(finding);
        yield;
      }
    } finally {
      this.cancel = null;
    }
    const [desk, findings] = [this.openDesk, this.findings.splice(0)];
    if (desk) this.raise(desk, findings);
    for (const isin of this.changed) this.lookSoon(isin);
  }

  private raise(desk: Desk, findings: readonly Finding[]): void {
    const alerts = desk.slice(alertsSlice);
    let lastId = alerts.all.length;
    for (const [cause, found] of groupBy(findings, (finding) => finding.cause)) {
      const open = openAlerts(alerts).find((alert) => alert.cause === cause);
      // One that is already on the open alert is news again only after a while, or a flapping quote would flood the records.
      const repeatable = !open || desk.state.nowUs - open.updatedUs >= MINUTE_US;
      const items = found
        .filter(({ isin }) => repeatable || !open.items.has(isin))
        .map(({ isin, words }) => ({ isin, words }));
      if (items.length === 0) continue;
      const isins = new Set([...(open?.items.keys() ?? []), ...items.map(({ isin }) => isin)]);
      const title = titleOf(desk, cause, [...isins]);
      const about = items.length === 1 ? { isin: items[0]?.isin } : {};
      this.core.recorder.record({ kind: 'alert', id: open?.id ?? ++lastId, cause, title, items, ...about });
    }
  }
}

export function alertWatchFeature(core: Core): void {
  const watch = new AlertWatch(core);
  core.recorder.recorded.on((event) => watch.heard(event));
  onRounds(core, MINUTE_US, (desk, isin) => watch.visit(desk, isin));
  core.onClose(() => watch.stop());
}
