import { useState, type ReactNode } from 'react';
import { editsToDate, recordPeerEdits, type EditsView } from '../../../../shared/compliance/standings/api';
import { addDays, quarterOf } from '../../../../shared/market/dates';
import type { MarketEdits } from '../../../../shared/compliance/conduct/quarter-edits';
import { useAction, useQuery, useReadOnly } from '../../../shell';
import {
  Badge,
  Button,
  Dialog,
  Empty,
  Form,
  formatNumber,
  Loaded,
  NONE,
  Notice,
  Panel,
  plural,
  Row,
  Stack,
  TextField,
} from '../../../ui';
import type { TabProps } from '../tabs';
import { REFRESH } from '../words';

function PeersDialog({
  quarter,
  segment,
  onClose,
}: {
  quarter: string;
  segment: string;
  onClose(): void;
}): ReactNode {
  const blank = { averageHours: '', averageBonds: '', meanNormalisedEdits: '', meanEditsPerMillion: '' };
  const [draft, setDraft] = useState({ quarter, segment, ...blank });
  const record = useAction(recordPeerEdits, { inline: true });
  const field = (name: keyof typeof draft, label: string): ReactNode => (
    <TextField
      required
      label={label}
      width={230}
      value={draft[name]}
      onChange={(value) => setDraft({ ...draft, [name]: value.trim() })}
    />
  );
  const footer = (
    <Button type="submit" form="peer-edits" kind="primary" busy={record.busy}>
      Record
    </Button>
  );
  return (
    <Dialog title={`The compliant makers' figures, ${segment}`} onClose={onClose} footer={footer}>
      <Form id="peer-edits" onSubmit={async () => (await record.run(draft)).ok && onClose()}>
        <p className="muted">
          As the venue gives them after a quarter. Enter the means; the thresholds follow from them.
        </p>
        {field('quarter', 'Quarter')}
        <Row>
          {field('averageHours', 'Average hours quoted')}
          {field('averageBonds', 'Average bonds quoted')}
          {field('meanNormalisedEdits', 'Mean normalised edits')}
          {field('meanEditsPerMillion', 'Mean edits per million traded passively')}
        </Row>
        {record.error && <Notice tone="bad">{record.error}</Notice>}
      </Form>
    </Dialog>
  );
}

function EditsVerdict({ against }: MarketEdits): ReactNode {
  if (!against)
    return (
      <Badge tone="muted" shape="diamond">
        No thresholds
      </Badge>
    );
  return against.sustainable ? (
    <Badge tone="good">Within {against.quarter}’s</Badge>
  ) : (
    <Badge tone="warn">Above both</Badge>
  );
}

function threshold(value: number | undefined, above: boolean | undefined, decimals: number): ReactNode {
  return above ? (
    <span className="warn">{formatNumber(value, decimals)}, exceeded</span>
  ) : (
    formatNumber(value, decimals)
  );
}

const LINES: [string, (market: MarketEdits) => ReactNode][] = [
  ['Against the thresholds', EditsVerdict],
  ['Edits', (it) => formatNumber(it.edits)],
  ['Hours × bonds quoted', (it) => `${formatNumber(it.hours, 1)} × ${it.bonds}`],
  ['Edits an hour and bond', (it) => formatNumber(it.rate, 2)],
  ['Normalised edits', (it) => formatNumber(it.against?.normalised)],
  ['Threshold one', ({ against }) => threshold(against?.thresholdOne, against?.aboveOne, 0)],
  ['Millions traded passively', (it) => formatNumber(it.passiveMillions, 1)],
  [
    'Edits per million',
    (it) => (it.perMillion === null && it.edits > 0 ? 'no passive trade' : formatNumber(it.perMillion, 2)),
  ],
  ['Threshold two', ({ against }) => threshold(against?.thresholdTwo, against?.aboveTwo, 2)],
  ['Thresholds of', ({ against }) => against?.quarter ?? NONE],
];

function Edits({ view, onPeers }: { view: EditsView; onPeers(segment: string): void }): ReactNode {
  const { markets, factor, daysWithoutEdits } = view;
  const readOnly = useReadOnly();
  if (!factor) return <Empty title="This rulebook does not judge edits" />;
  if (markets.length === 0) return <Empty title="The terminal has recorded no quote this quarter" />;
  return (
    <Stack>
      <table className="table" aria-label="Edits by market">
        <thead>
          <tr>
            <th scope="col">Market</th>
            {markets.map(({ segment }) => (
              <th key={segment} scope="col" className="num">
                {segment}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {LINES.map(([title, cell]) => (
            <tr key={title}>
              <th scope="row">{title}</th>
              {markets.map((market) => (
                <td key={market.segment} className="num">
                  {cell(market)}
                </td>
              ))}
            </tr>
          ))}
          <tr>
            <th scope="row">Peers’ figures</th>
            {markets.map(({ segment }) => (
              <td key={segment} className="num">
                <Button kind="link" unavailable={readOnly} onClick={() => onPeers(segment)}>
                  Enter for {segment}…
                </Button>
              </td>
            ))}
          </tr>
        </tbody>
      </table>
      <small className="muted">
        Edits are unsustainable only above both thresholds, each the compliant makers’ mean × {factor}.
        {daysWithoutEdits > 0 &&
          ` Partial: the terminal did not record ${plural(daysWithoutEdits, 'working day')} of the quarter.`}
      </small>
    </Stack>
  );
}

export function EditsPanel({ month, revision }: TabProps): ReactNode {
  const edits = useQuery(editsToDate, { month, revision }, REFRESH);
  const [segment, setSegment] = useState<string | null>(null);
  const { name, first } = quarterOf(`${month}-01`);
  return (
    <Panel title={`Sustainable edits, ${name}`}>
      <Loaded state={edits}>{(view) => <Edits view={view} onPeers={setSegment} />}</Loaded>
      {segment && (
        <PeersDialog
          quarter={quarterOf(addDays(first, -1)).name}
          segment={segment}
          onClose={() => setSegment(null)}
        />
      )}
    </Panel>
  );
}
