import { useMemo } from 'react';
import { statusTopic } from '../../shared/api/desk';
import { useContributions } from './contributions';
import { useTopicValue } from './core';
import type { Screen } from './extension';
import { useRoute } from './state';

/** Leaves out, in an offline review, the parts that need a venue. */
export function useAvailable<Part extends { review?: boolean }>(parts: Part[]): Part[] {
  const review = useTopicValue(statusTopic, (status) => status.mode === 'review');
  return useMemo(() => (review ? parts.filter((part) => part.review) : parts), [parts, review]);
}

export function useScreens(): { screens: Screen[]; current: Screen | undefined } {
  const screens = useAvailable(useContributions().screens);
  const route = useRoute();
  return { screens, current: screens.find((screen) => screen.id === route.screen) ?? screens[0] };
}
