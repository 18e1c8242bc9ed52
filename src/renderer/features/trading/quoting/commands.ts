import { instrumentsTopic } from '../../../../shared/desk/api';
import { controlAutomatic, startAutomatic } from '../../../../shared/trading/quoting/api';
import { act, peek, selection, showDeskPanel, type Extension } from '../../../shell';
import { plural, Store, toast } from '../../../ui';

export const AUTOMATIC_PANEL = 'automatic';
export const EVENTS_PANEL = 'events';
export const scheduling = new Store(false);
export const pasting = new Store(false);

const DONE = { suspend: 'suspended', resume: 'resumed', stop: 'stopped' };

/** Without `isins`, on every instrument that is quoted automatically. */
export async function control(action: keyof typeof DONE, isins?: readonly string[]): Promise<void> {
  if (isins?.length === 0) return toast('Choose an instrument first', 'warn');
  const outcome = await act(controlAutomatic, { action, isins: isins && [...isins] });
  if (!outcome.ok) return;
  const count = outcome.result.length;
  if (count === 0) toast('Nothing there is quoted automatically', 'warn');
  else toast(`Automatic quoting ${DONE[action]} on ${plural(count, 'instrument')}`, 'info');
}

async function startJustCompliant(scope: 'selection' | 'group' | 'all'): Promise<void> {
  const instruments = peek(instrumentsTopic) ?? [];
  const chosen = selection.get();
  const group = instruments.find(({ isin }) => isin === chosen.isin)?.group;
  const isins = instruments
    .filter((it) => it.terms?.minSize)
    .filter(
      (it) => scope === 'all' || (scope === 'group' ? it.group === group : chosen.isins.includes(it.isin)),
    )
    .map(({ isin }) => isin);
  if (isins.length === 0) return toast('Choose an instrument with an obligation first', 'warn');
  if ((await act(startAutomatic, { isins, plan: {} })).ok)
    toast(`Quoting ${plural(isins.length, 'instrument')} just compliant`, 'good');
}

type Commands = NonNullable<Extension['commands']>;

const commands: Commands = [
  {
    id: 'automatic',
    title: 'Set up automatic quoting',
    hotkey: 'alt+a',
    run: () => showDeskPanel(AUTOMATIC_PANEL),
  },
  {
    id: 'compliant-selection',
    title: 'Quote the selection just compliant',
    run: () => startJustCompliant('selection'),
  },
  { id: 'compliant-group', title: 'Quote this group just compliant', run: () => startJustCompliant('group') },
  { id: 'compliant-all', title: 'Quote everything just compliant', run: () => startJustCompliant('all') },
  { id: 'automatic-suspend', title: 'Suspend all automatic quoting', run: () => control('suspend') },
  { id: 'automatic-resume', title: 'Resume all automatic quoting', run: () => control('resume') },
  {
    id: 'automatic-stop',
    title: 'Stop automatic quoting of the selection',
    run: () => control('stop', selection.get().isins),
  },
  { id: 'automatic-stop-all', title: 'Stop all automatic quoting', run: () => control('stop') },
  {
    id: 'schedule-event',
    title: 'Widen or pause for an auction or other event',
    hotkey: 'alt+e',
    run: () => scheduling.set(true),
  },
  {
    id: 'paste-prices',
    title: "Paste the firm's prices from Excel",
    hotkey: 'alt+v',
    run: () => pasting.set(true),
  },
];

export const QUOTING_COMMANDS: Commands = commands.map((command) => ({
  ...command,
  group: 'Automatic quoting',
  needs: command.id === 'paste-prices' ? undefined : 'quotes',
  // Those with a hotkey only open a form.
  acts: !command.hotkey,
}));
