import { Command as Menu } from 'cmdk';
import { useState, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { groupBy } from '../../../shared/base/collections';
import { panelsOf } from '../desk/layout/panels';
import { focusSheet } from '../desk/cursor';
import { select, showDeskPanel, useInstruments, type Command } from '../../shell';
import { useCommands } from '../../shell/commands';
import { useCarried } from '../../shell/carried';
import { useContributions } from '../../shell/contributions';
import { Dialog, Keys, Store, useStore } from '../../ui';

export const paletteOpen = new Store(false);

const MOST_INSTRUMENTS = 12;

/** Every word must occur: a fuzzy match could put "Pull all quotes" under Enter by chance. */
function matching(commands: Command[], search: string): Command[] {
  const words = search.toLowerCase().split(/\s+/);
  return commands.filter(({ title }) => words.every((word) => title.toLowerCase().includes(word)));
}

function useChoices(search: string): Command[] {
  const commands = useCommands().filter(({ id }) => id !== 'palette');
  const panels = panelsOf(useContributions())
    .filter(useCarried())
    .map(({ id, title }) => ({
      id: `panel:${id}`,
      title: `Show the ${title} panel`,
      group: 'Panels',
      run: () => showDeskPanel(id),
    }));
  const instruments = useInstruments().map(({ isin, description }) => ({
    id: isin,
    title: `${description} · ${isin}`,
    group: 'Instruments',
    run: () => {
      select(isin);
      focusSheet();
    },
  }));
  const screensFirst = commands.sort((a, b) => Number(b.group === 'Screens') - Number(a.group === 'Screens'));
  const found = matching([...screensFirst, ...panels], search);
  // What acts comes last, so that it is under Enter only where nothing else matches.
  return [
    ...found.filter(({ acts }) => !acts),
    ...(search ? matching(instruments, search).slice(0, MOST_INSTRUMENTS) : []),
    ...found.filter(({ acts }) => acts),
  ];
}

/** Enter alone runs a command that acts only where it is the one match, and its verb was typed in full. */
function mustBePicked([first, ...others]: Command[], search: string): boolean {
  const verbOf = (text: string): string | undefined => text.trim().toLowerCase().split(/\s+/)[0];
  return first?.acts === true && (others.length > 0 || verbOf(search) !== verbOf(first.title));
}

function PaletteMenu(): ReactNode {
  const [search, setSearch] = useState('');
  const choices = useChoices(search);
  const groups = groupBy(choices, ({ group }) => group ?? 'Other');

  function choose(command: Command): void {
    // Closed first, so that the focus is back before the command moves it.
    flushSync(() => paletteOpen.set(false));
    void command.run();
  }

  return (
    <Menu
      className="palette"
      label="Command or instrument"
      shouldFilter={false}
      vimBindings={false}
      disablePointerSelection
      loop
    >
      <Menu.Input
        className="input"
        placeholder="Type a command or an instrument"
        value={search}
        onValueChange={setSearch}
      />
      <Menu.List>
        {mustBePicked(choices, search) && (
          <Menu.Item value="pick" className="muted">
            These act at once: pick one with the arrow keys
          </Menu.Item>
        )}
        {Array.from(groups, ([group, commands]) => (
          <Menu.Group key={group} heading={group}>
            {commands.map((command) => {
              const keys = command.hotkey ?? command.localKey;
              return (
                <Menu.Item key={command.id} value={command.id} onSelect={() => choose(command)}>
                  {command.title}
                  {keys && <Keys of={keys} />}
                </Menu.Item>
              );
            })}
          </Menu.Group>
        ))}
      </Menu.List>
      {groups.size === 0 && <p className="muted padded">Nothing matches</p>}
    </Menu>
  );
}

export function Palette(): ReactNode {
  return (
    useStore(paletteOpen) && (
      <Dialog title="Commands" width={600} onClose={() => paletteOpen.set(false)}>
        <PaletteMenu />
      </Dialog>
    )
  );
}
