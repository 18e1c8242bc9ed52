import { rulesInForce, type RulesView } from '../../../shared/compliance/rule-changes/api';
import { changeWords, firstDayOf } from '../../../shared/compliance/rule-changes/preview';
import { issuedLists, stalenessNotices } from '../../../shared/compliance/rule-changes/staleness';
import { classViews, listedViews } from '../../../shared/compliance/rule-changes/view';
import type { Station } from '../../core/station';
import type { History } from '../history/history';

export function rulesViewsFeature(station: Station, { history }: { history: History }): void {
  station.registry.serve(rulesInForce, async ({ date: asked }): Promise<RulesView | null> => {
    const date = asked ?? history.openDate();
    if (!date) return null;
    const rules = await history.rulesOn(date);
    const changes = history.factsOf('ruleChange');
    return {
      date,
      rulebook: rules.rulebook,
      readings: rules.readings,
      country: rules.country ?? null,
      classes: classViews(rules),
      instruments: listedViews(rules),
      notices: stalenessNotices(rules, issuedLists(changes)),
      history: changes.reverse().map((it) => ({
        words: changeWords(it.change),
        from: firstDayOf(it),
        atUs: it.venueUs,
        trader: it.trader,
        reason: it.reason,
      })),
    };
  });
}
