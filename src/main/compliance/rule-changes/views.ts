import { rulesInForce, type RulesView } from '../../../shared/compliance/rule-changes/api';
import { changeWords, firstDayOf } from '../../../shared/compliance/rule-changes/preview';
import { stalenessNotices } from '../../../shared/compliance/rule-changes/staleness';
import { classViews, listedViews } from '../../../shared/compliance/rule-changes/view';
import type { Station } from '../../core/station';
import type { History } from '../history/history';

export function rulesViewsFeature(station: Station, { history }: { history: History }): void {
  station.registry.serve(rulesInForce, async ({ date: asked }, { client }): Promise<RulesView | null> => {
    const date = asked ?? client.replay?.date ?? history.openDate();
    if (!date) return null;
    const rules = client.replay?.date === date ? client.replay.state.rules : await history.rulesOn(date);
    const { facts } = station;
    return {
      date,
      rulebooks: rules.rulebooks,
      readings: rules.readings,
      country: rules.country ?? null,
      classes: classViews(rules),
      instruments: listedViews(rules),
      notices: stalenessNotices(rules, facts.ruleChanges),
      history: [...facts.of('ruleChange')]
        .reverse()
        .map(({ from, venueUs, author, body: { change, reason } }) => ({
          words: changeWords(change),
          from: firstDayOf({ from, change }),
          atUs: venueUs,
          trader: author,
          reason,
        })),
    };
  });
}
