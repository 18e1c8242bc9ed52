import { useMemo } from 'react';
import { useCarried } from './carried';
import { useContributions } from './contributions';
import type { Command } from './extension';
import { useScreens } from './screens';
import { navigate } from './state';

/** The extensions' commands, and one for each screen. */
export function useCommands(): Command[] {
  const { commands } = useContributions();
  const { screens } = useScreens();
  const carried = useCarried();
  return useMemo(() => {
    const goTo = screens.map(({ id, title }, index) => ({
      id: `screen:${id}`,
      title: `Go to ${title}`,
      group: 'Screens',
      hotkey: index < 9 ? `alt+${index + 1}` : undefined,
      run: () => navigate(id),
    }));
    return [...commands.filter(carried), ...goTo];
  }, [commands, screens, carried]);
}

/** Runs a command by its id, as the desktop's native menu does. */
export function runCommand(id: string): void {
  window.dispatchEvent(new CustomEvent('bestfive:command', { detail: id }));
}
