import { useMemo } from 'react';
import { marketTopic, statusTopic } from '../../shared/desk/api';
import { useCarried } from './carried';
import { useContributions } from './contributions';
import { useTopicValue } from './core';
import type { Needing, Screen } from './extension';
import { useRoute } from './state';
import { databaseTopic } from '../../shared/audit/people/api';

/** Leaves out the parts that need a venue: in an offline review, and wherever `offline` says that there is none. */
export function useAvailable<Part extends Needing & { review?: boolean | 'inReplay' }>(
  parts: Part[],
  offline = false,
): Part[] {
  const review = useTopicValue(statusTopic, (status) => status.mode === 'review') === true || offline;
  const replay = useTopicValue(marketTopic, (market) => market.replay);
  const carried = useCarried();
  return useMemo(
    () =>
      parts.filter(carried).filter((part) => !review || (part.review === 'inReplay' ? replay : part.review)),
    [parts, review, replay, carried],
  );
}

export function useScreens(): { screens: Screen[]; current: Screen | undefined } {
  const filesOnly = useTopicValue(statusTopic, (status) => status.link.state === 'none');
  const held = useTopicValue(databaseTopic, ({ person }) => person?.roles.join())?.split(',');
  const screens = useAvailable(useContributions().screens, filesOnly).filter(
    ({ roles }) => !roles || roles.some((role) => held?.includes(role)),
  );
  const route = useRoute();
  const reviewing = useTopicValue(statusTopic, (status) => status.mode === 'review');
  const officer = reviewing === true || (held?.includes('compliance') && !held.includes('trader'));
  const first = (officer && screens.find((screen) => screen.officersFirst)) || screens[0];
  return { screens, current: screens.find((screen) => screen.id === route.screen) ?? first };
}
