import { useState, type ReactNode } from 'react';
import { groupBy } from '../../../../shared/base/collections';
import { marketTopic } from '../../../../shared/desk/api';
import { firmSetting } from '../../../../shared/desk/firm-setting';
import { HOUR_US } from '../../../../shared/market/time';
import {
  handOverBonds,
  nameOwner,
  ownersTopic,
  type OwnersView,
} from '../../../../shared/trading/owners/api';
import {
  peek,
  useAction,
  useInstruments,
  useReadOnly,
  useSelection,
  useSetting,
  useTopicState,
} from '../../../shell';
import {
  Button,
  Dialog,
  Form,
  formatMinute,
  Loaded,
  Notice,
  plural,
  Row,
  Select,
  Stack,
  Store,
  TimeField,
  useStore,
} from '../../../ui';

export const ownersOpen = new Store(false);

interface Props {
  view: OwnersView;
  traders: string[];
}

function HandOverForm({ view: { trader, mine }, traders }: Props): ReactNode {
  const others = traders.filter((each) => each !== trader);
  const [picked, setPicked] = useState<string | null>(null);
  const [until, setUntil] = useState(() => formatMinute((peek(marketTopic)?.nowUs ?? 0) + HOUR_US));
  const handOver = useAction(handOverBonds, { inline: true });
  const readOnly = useReadOnly();
  const to = picked ?? others[0];
  if (mine.length === 0) return <p className="muted">You hold no bonds now.</p>;
  if (!to) return <p className="muted">To hand over, add a colleague’s code in Settings › Firm.</p>;
  return (
    <Form onSubmit={async () => (await handOver.run({ to, until })).ok && ownersOpen.set(false)}>
      <Row fields>
        <Select label="Hand over to" width={140} options={others} value={to} onChange={setPicked} />
        <TimeField label="Until" width={90} required value={until} onChange={setUntil} />
        <Button type="submit" kind="primary" busy={handOver.busy} unavailable={readOnly}>
          Hand over {plural(mine.length, 'bond')}
        </Button>
      </Row>
      {handOver.error && <Notice tone="bad">{handOver.error}</Notice>}
      <p className="muted">They come back to you by themselves. No quote is changed.</p>
    </Form>
  );
}

const SEVERAL = ' ';

function OwnerRow({ title, isins, view, traders }: Props & { title: string; isins: string[] }): ReactNode {
  const name = useAction(nameOwner);
  const readOnly = useReadOnly();
  const owners = [...new Set(isins.map((isin) => view.bonds[isin]?.owner ?? ''))];
  const options = [
    ...(owners.length > 1 ? [{ value: SEVERAL, label: 'Several', disabled: true }] : []),
    { value: '', label: 'Nobody' },
    ...new Set([...traders, ...owners.filter(Boolean)]),
  ];
  return (
    <tr>
      <th scope="row">{title}</th>
      <td className="num muted">{plural(isins.length, 'bond')}</td>
      <td>
        <Select
          label={`Owner of ${title}`}
          hideLabel
          options={options}
          disabled={readOnly !== null}
          value={owners.length > 1 ? SEVERAL : (owners[0] ?? '')}
          onChange={(owner) => {
            name.clear();
            void name.run({ isins, owner: owner || null });
          }}
        />
      </td>
    </tr>
  );
}

function Owners({ view }: { view: OwnersView }): ReactNode {
  const traders = useSetting(firmSetting)[0]?.traders ?? [];
  const trading = useInstruments().filter(({ terms }) => terms);
  const { isins } = useSelection();
  const selected = trading.filter(({ isin }) => isins.includes(isin));
  const only = selected.length === 1 ? selected[0] : undefined;
  const sets = [
    [only?.description ?? 'The selected rows', selected] as const,
    ...groupBy(trading, ({ group }) => group),
  ];
  return (
    <Stack>
      <HandOverForm view={view} traders={traders} />
      <table className="table">
        <thead>
          <tr>
            <th colSpan={2}>Bonds</th>
            <th>Owner</th>
          </tr>
        </thead>
        <tbody>
          {sets.map(
            ([title, members]) =>
              members.length > 0 && (
                <OwnerRow
                  key={title}
                  title={title}
                  isins={members.map(({ isin }) => isin)}
                  view={view}
                  traders={traders}
                />
              ),
          )}
        </tbody>
      </table>
    </Stack>
  );
}

export function OwnersDialog(): ReactNode {
  const open = useStore(ownersOpen);
  const state = useTopicState(ownersTopic, open ? '' : null);
  if (!open) return null;
  return (
    <Dialog title="Owners and hand-over" width={480} onClose={() => ownersOpen.set(false)}>
      <Loaded state={state} empty="No trading day is open">
        {(view) => <Owners view={view} />}
      </Loaded>
    </Dialog>
  );
}
