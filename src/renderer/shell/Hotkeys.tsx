import { useEffect, type ReactNode } from 'react';
import { useHotkeys } from 'react-hotkeys-hook';
import { useCommands } from './commands';
import { IS_MAC } from '../ui/Keys';
import type { Command } from './extension';
import { useRoute } from './state';

function Hotkey({ hotkey, command }: { hotkey: string; command: Command }): null {
  const { screen } = useRoute();
  useHotkeys(hotkey, () => void command.run(), {
    enabled: (command.screen ?? screen) === screen,
    enableOnFormTags: /\b(f\d+|mod|ctrl|alt)\b/.test(hotkey),
    // A letter is the one printed on the key, as on a Belgian keyboard; but Option changes a Mac's letters.
    useKey: /\+[a-z]$/.test(hotkey) && !IS_MAC,
    preventDefault: true,
  });
  return null;
}

/** Runs commands from their hotkeys, and from the desktop's native menu. */
export function Hotkeys(): ReactNode {
  const commands = useCommands();
  useEffect(() => {
    const runNamed = (event: Event): void => {
      const id = (event as CustomEvent<string>).detail;
      void commands.find((command) => command.id === id)?.run();
    };
    window.addEventListener('bestfive:command', runNamed, true);
    return () => window.removeEventListener('bestfive:command', runNamed, true);
  }, [commands]);
  return commands.map(
    (command) => command.hotkey && <Hotkey key={command.id} hotkey={command.hotkey} command={command} />,
  );
}
