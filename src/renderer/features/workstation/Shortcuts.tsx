import type { ReactNode } from 'react';
import { groupBy } from '../../../shared/base/collections';
import { SYSTEM_PULL_HOTKEY } from '../../../shared/protocol/channel';
import { LARGE_STEP } from '../desk/sheet/keys';
import { useCommands } from '../../shell/commands';
import { Dialog, Keys, Store, useStore } from '../../ui';

export const shortcutsOpen = new Store(false);

interface Shortcut {
  group: string;
  title: string;
  keys: string[];
}

const MOVING = 'Moving and typing in the sheet';

/** The keys that are no commands. */
const PLAIN_KEYS: Shortcut[] = [
  { group: MOVING, title: "Move by row; a group's row selects the group", keys: ['up', 'down'] },
  { group: MOVING, title: 'Move by cell, or fold a group', keys: ['left', 'right'] },
  { group: MOVING, title: 'Extend the selection', keys: ['shift+up', 'shift+down'] },
  { group: MOVING, title: 'Select every row shown', keys: ['mod+a'] },
  { group: MOVING, title: 'Search', keys: ['slash'] },
  { group: MOVING, title: 'Edit the row', keys: ['0–9', 'f2'] },
  { group: MOVING, title: 'Next field, send, cancel', keys: ['tab', 'enter', 'esc'] },
  { group: MOVING, title: 'Step the cell under the cursor', keys: ['alt+up', 'alt+down'] },
  { group: MOVING, title: `Take ${LARGE_STEP} steps at once`, keys: ['shift'] },
  { group: MOVING, title: 'A yield for a price, or a price for a yield', keys: ['0,85y', '99,5p'] },
];

const DESKTOP_KEYS: Shortcut[] = [
  { group: 'Desk', title: 'Pull all quotes, from any application', keys: [SYSTEM_PULL_HOTKEY] },
];

export function Shortcuts(): ReactNode {
  const bound = useCommands().flatMap(({ title, group = 'Other', hotkey, localKey }) => {
    const key = hotkey ?? localKey;
    return key ? [{ group, title, keys: [key] }] : [];
  });
  if (!useStore(shortcutsOpen)) return null;
  return (
    <Dialog title="Keyboard shortcuts" width={1180} onClose={() => shortcutsOpen.set(false)}>
      <div className="shortcuts">
        {Array.from(
          groupBy([...PLAIN_KEYS, ...bound, ...(window.bestfive ? DESKTOP_KEYS : [])], ({ group }) => group),
          ([group, shortcuts]) => (
            <section key={group}>
              <h3>{group}</h3>
              <dl>
                {shortcuts.map(({ title, keys }) => (
                  <div key={title}>
                    <dt>{title}</dt>
                    <dd>
                      {keys.map((each) => (
                        <Keys key={each} of={each} />
                      ))}
                    </dd>
                  </div>
                ))}
              </dl>
            </section>
          ),
        )}
      </div>
    </Dialog>
  );
}
