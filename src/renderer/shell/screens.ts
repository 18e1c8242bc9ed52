import { useMemo } from 'react';
import { marketTopic, statusTopic } from '../../shared/desk/api';
import { useContributions } from './contributions';
import { useTopicValue } from './core';
import type { Screen } from './extension';
import { useRoute } from './state';

/** Leaves out, in an offline review, the parts that need a venue. */
export function useAvailable<Part extends { review?: boolean | 'inReplay' }>(parts: Part[]): Part[] {
  const review = useTopicValue(statusTopic, (status) => status.mode === 'review');
  const replay = useTopicValue(marketTopic, (market) => market.replay);
  return useMemo(
    () => parts.filter((part) => !review || (part.review === 'inReplay' ? replay : part.review)),
    [parts, review, replay],
  );
}

export function useScreens(): { screens: Screen[]; current: Screen | undefined } {
  const screens = useAvailable(useContributions().screens);
  const route = useRoute();
  return { screens, current: screens.find((screen) => screen.id === route.screen) ?? screens[0] };
}
