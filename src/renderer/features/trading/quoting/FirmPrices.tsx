import { useState, type ReactNode } from 'react';
import * as api from '../../../../shared/trading/quoting/api';
import { navigate, showOnDesk, useAction, useQuery, useReadOnly, useTopicState } from '../../../shell';
import {
  Badge,
  Button,
  DataTable,
  Dialog,
  Empty,
  formatClock,
  formatNumber,
  formatSigned,
  Loaded,
  Notice,
  plural,
  Row,
  Segmented,
  Spacer,
  Stack,
  TextArea,
  toast,
  useStore,
  type Column,
} from '../../../ui';
import { pasting } from './commands';

const UNITS = [
  { value: 'quoted', label: 'As quoted' },
  { value: 'price', label: 'Prices' },
  { value: 'yield', label: 'Yields' },
] as const;

const PREVIEW_COLUMNS: Column<api.PastedLine>[] = [
  { title: 'Row', width: 50, align: 'right', cell: ({ line }) => line },
  { title: 'Instrument', width: 200, cell: (row) => ('price' in row ? row.price.description : row.text) },
  {
    title: 'Mid',
    width: 100,
    align: 'right',
    cell: (row) => 'price' in row && formatNumber(row.price.mid, 4),
  },
  {
    title: 'To market, bp',
    width: 100,
    align: 'right',
    cell: (row) => 'price' in row && formatSigned(row.price.fromMarketBp, 1),
  },
  {
    title: 'Result',
    cell: (row) =>
      'fault' in row ? (
        <Badge tone="bad" title={row.fault}>
          {row.fault}
        </Badge>
      ) : (
        <Badge tone="good" shape="check">
          Ready
        </Badge>
      ),
  },
];

function PasteDialog({ onClose }: { onClose(): void }): ReactNode {
  const readOnly = useReadOnly();
  const [text, setText] = useState('');
  const [unit, setUnit] = useState<api.PasteUnit>('quoted');
  const preview = useQuery(api.previewPaste, text.trim() ? { text, unit } : null);
  const paste = useAction(api.pastePrices, { inline: true });
  const lines = preview.view ?? [];
  const ready = lines.filter((line) => 'price' in line).length;

  async function use(): Promise<void> {
    const outcome = await paste.run({ text, unit });
    if (!outcome.ok) return;
    toast(`${plural(outcome.result, 'price')} taken`, 'good');
    onClose();
  }

  const footer = (
    <>
      {ready < lines.length && (
        <span className="warn">{plural(lines.length - ready, 'row')} will be left out</span>
      )}
      <Spacer />
      <Button onClick={onClose}>Cancel</Button>
      <Button
        kind="primary"
        disabled={ready === 0}
        busy={paste.busy || preview.loading}
        unavailable={readOnly}
        onClick={() => void use()}
      >
        Use {plural(ready, 'price')}
      </Button>
    </>
  );
  const error = paste.error ?? preview.error;
  return (
    <Dialog title="Paste the firm's prices" width={1040} {...{ onClose, footer }}>
      <Stack>
        <TextArea
          label="Cells from Excel"
          hint="Each row: an ISIN or description, then a mid, or a bid and an ask. Decimal commas work."
          className="input mono"
          rows={5}
          value={text}
          onChange={setText}
        />
        <Row>
          <span className="muted">The numbers are</span>
          <Segmented<api.PasteUnit> label="The numbers are" options={UNITS} value={unit} onChange={setUnit} />
        </Row>
        {error && <Notice tone="bad">{error}</Notice>}
        {lines.length > 0 && (
          <DataTable
            label="Preview"
            columns={PREVIEW_COLUMNS}
            rows={lines}
            rowKey={({ line }) => line}
            maxHeight={300}
          />
        )}
      </Stack>
    </Dialog>
  );
}

export function PasteOverlay(): ReactNode {
  return useStore(pasting) && <PasteDialog onClose={() => pasting.set(false)} />;
}

type Price = NonNullable<(typeof api.firmPricesTopic)['view']>[number];

const COLUMNS: Column<Price>[] = [
  { title: 'Instrument', width: 162, cell: ({ description }) => description },
  { title: 'Bid', width: 76, align: 'right', cell: ({ bid }) => formatNumber(bid, 4) },
  { title: 'Mid', width: 76, align: 'right', cell: ({ mid }) => formatNumber(mid, 4) },
  { title: 'Ask', width: 76, align: 'right', cell: ({ ask }) => formatNumber(ask, 4) },
  {
    title: 'To market, bp',
    width: 96,
    align: 'right',
    cell: ({ fromMarketBp }) => formatSigned(fromMarketBp, 1),
  },
  { title: 'Source', width: 70, cell: ({ source }) => (source === 'feed' ? 'Feed' : 'Pasted') },
  { title: 'Since', width: 78, cell: ({ atUs }) => formatClock(atUs) },
  {
    title: 'State',
    width: 140,
    cell({ stale, outside }) {
      if (stale) return <Badge tone="warn">Stale</Badge>;
      return outside ? (
        <Badge tone="bad" title={outside}>
          Outside the collar
        </Badge>
      ) : (
        <Badge tone="good">Fresh</Badge>
      );
    },
  },
];

export function FirmPricesPanel(): ReactNode {
  const prices = useTopicState(api.firmPricesTopic);
  const empty = (
    <Empty title="No prices of the firm today">Paste a block from Excel, or connect the price feed.</Empty>
  );
  return (
    <div className="firm-prices">
      <Loaded state={prices}>
        {(rows) => (
          <DataTable
            label="The firm's prices"
            columns={COLUMNS}
            {...{ rows, empty }}
            rowKey={({ isin }) => isin}
            onSelect={({ isin }) => showOnDesk(isin)}
          />
        )}
      </Loaded>
      <Stack className="padded">
        <Button onClick={() => pasting.set(true)}>Paste from Excel…</Button>
        <Button onClick={() => navigate('settings', { section: 'prices' })}>Price feed…</Button>
      </Stack>
    </div>
  );
}
