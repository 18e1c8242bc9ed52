import type { ReactNode } from 'react';
import { pullQuotes } from '../../../shared/desk/api';
import { pullableTopic } from '../../../shared/views/api';
import { act, useTopicState } from '../../shell';
import { Button, Dialog, Loaded, plural, Stack, Store, useStore } from '../../ui';

export const pullDialogOpen = new Store(false);

interface Choice {
  name: string;
  quotes: number;
  scope: { isins?: string[]; ofTrader?: string };
}

function Choices({ title, choices }: { title: string; choices: Choice[] }): ReactNode {
  return (
    <table className="table pull-choices">
      <thead>
        <tr>
          <th colSpan={3}>{title}</th>
        </tr>
      </thead>
      <tbody>
        {choices.map(({ name, quotes, scope }) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            <td className="num muted">{plural(quotes, 'quote')}</td>
            <td className="num">
              <Button small aria-label={`Pull ${name}`} onClick={() => act(pullQuotes, scope)}>
                Pull
              </Button>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function PullDialog(): ReactNode {
  const open = useStore(pullDialogOpen);
  const pullable = useTopicState(pullableTopic, open ? '' : null);
  if (!open) return null;
  return (
    <Dialog title="Pull some quotes" width={400} onClose={() => pullDialogOpen.set(false)}>
      <Loaded state={pullable} empty="No trading day is open">
        {({ groups, traders }) => (
          <Stack>
            <p className="muted">A pull acts at once. A count falls when the venue confirms it.</p>
            <Choices
              title="By group"
              choices={groups.map(({ group, isins, quotes }) => ({ name: group, quotes, scope: { isins } }))}
            />
            {traders.length > 0 && (
              <Choices
                title="By trader"
                choices={traders.map(({ trader, quotes }) => ({
                  name: trader,
                  quotes,
                  scope: { ofTrader: trader },
                }))}
              />
            )}
          </Stack>
        )}
      </Loaded>
    </Dialog>
  );
}
