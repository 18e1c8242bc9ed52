// Format 1 kept limits, certificates and the firm's country in settings.json, where losing the file lost them.
import type { Draft, FactKind } from '../../../shared/audit/firm-log/fact';
import type { Facts } from '../../../shared/audit/firm-log/facts';
import { firmSetting } from '../../../shared/desk/firm-setting';
import type { IsoDate } from '../../../shared/market/dates';
import { certificatesSetting } from '../../../shared/trading/quoting/settings';
import { allLimits } from '../../../shared/trading/risk/limit-changes';
import { limitsSetting } from '../../../shared/trading/risk/limits';
import { sha256 } from '../journal/chain';
import type { SettingsStore } from '../settings-store';

/**
 * What the settings hold and the log has never had. From then on the log decides, so editing the file changes
 * no limit. `practice` are the facts of the practice market, for a terminal that is about to go live.
 */
export function settingsDrafts(
  settings: SettingsStore,
  facts: Facts,
  from: IsoDate,
  practice?: Facts,
): Draft[] {
  const lacks = (kind: FactKind): boolean => !facts.all.some((it) => it.kind === kind && !it.liftedFrom);
  const drafts: Draft[] = [];
  if (lacks('limits')) {
    const stored = settings.has(limitsSetting) && settings.get(limitsSetting);
    const limits = practice?.of('limits').length ? practice.limits : stored;
    if (limits) drafts.push({ kind: 'limits', from, body: { changes: allLimits(limits, facts.limits) } });
  }
  // What was lost with a log may have revoked one.
  if (lacks('certificate') && lacks('restarted')) {
    const certificates = practice?.certificates ?? settings.get(certificatesSetting).certificates;
    for (const body of certificates) drafts.push({ kind: 'certificate', from, body });
  }
  const { country } = settings.get(firmSetting);
  if (country && lacks('country')) drafts.push({ kind: 'country', from, body: { country } });
  return drafts.map((it) => ({ ...it, id: `settings-${sha256(JSON.stringify(it.body)).slice(0, 20)}` }));
}
