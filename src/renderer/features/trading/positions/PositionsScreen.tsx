import { useState, type ReactNode } from 'react';
import {
  positionsTopic,
  type CurrencyPositionsView,
  type PositionFigures,
} from '../../../../shared/trading/positions/api';
import { elsewhereTopic } from '../../../../shared/trading/quoting/api';
import { ImportDialog } from '../../compliance/imports/ImportDialog';
import { ControlLog } from '../risk/Stops';
import { navigate, useReadOnly, useStale, useTopic, useTopicState } from '../../../shell';
import { Badge, Button, DataTable, Empty, formatSigned, Loaded, Page, Panel, Row } from '../../../ui';
import { BOND_COLUMNS, ELSEWHERE_COLUMNS, Nominal, Result } from './columns';
import { OpeningDialog } from './OpeningDialog';

function BucketRow({ title, figures }: { title: string; figures: PositionFigures }): ReactNode {
  return (
    <tr>
      <th scope="row">{title}</th>
      <td className="num">
        <Nominal value={figures.nominal} />
      </td>
      <td className="num">
        <Result value={figures.unrealised} />
      </td>
      <td className="num">
        <Result value={figures.realisedToday} />
      </td>
      <td className="num">{formatSigned(Math.round(figures.dv01))}</td>
    </tr>
  );
}

function Buckets({ currency, total, buckets, issuers }: CurrencyPositionsView): ReactNode {
  return (
    <table className="table buckets" aria-label={`${currency} by bucket`}>
      <thead>
        <tr>
          <th>{currency}</th>
          {['Net, m', 'Unrealised', 'Realised today', 'DV01'].map((title) => (
            <th key={title} className="num">
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {buckets.map((bucket) => (
          <BucketRow key={bucket.bucket} title={bucket.bucket} figures={bucket} />
        ))}
      </tbody>
      <tfoot>
        {issuers.map((it) => (
          <BucketRow key={it.issuer} title={`Issuer ${it.issuer}`} figures={it} />
        ))}
        <BucketRow title={`All ${currency}`} figures={total} />
        <tr className="buckets-note">
          <td colSpan={3} className="muted">
            Realised to date
          </td>
          <td className="num">
            <Result value={total.realised} />
          </td>
          <td />
        </tr>
      </tfoot>
    </table>
  );
}

export function PositionsScreen(): ReactNode {
  const positions = useTopicState(positionsTopic);
  const readOnly = useReadOnly();
  const stale = useStale();
  const [selected, setSelected] = useState('');
  const [importing, setImporting] = useState(false);
  const elsewhere = useTopic(elsewhereTopic) ?? [];
  const [entering, setEntering] = useState(false);
  const bonds = (positions.view ?? []).flatMap(({ currency, bonds }) =>
    bonds.map((bond) => ({ ...bond, currency })),
  );
  const actions = (
    <Row>
      {stale && (
        <Badge tone="warn" filled>
          Stale: prices are not updating
        </Badge>
      )}
      <Button small unavailable={readOnly} onClick={() => setImporting(true)}>
        Import…
      </Button>
      <Button small unavailable={readOnly} onClick={() => setEntering(true)}>
        Enter an opening position…
      </Button>
    </Row>
  );
  const limits = (
    <Button small unavailable={readOnly} onClick={() => navigate('settings', { section: 'limits' })}>
      Limits…
    </Button>
  );
  return (
    <Page columns="minmax(0, 1fr) max(410px, 24%)" rows="minmax(0, 2fr) minmax(0, 1fr)">
      <Panel
        title="Positions by bond"
        flush
        actions={actions}
        style={{ gridRow: elsewhere.length > 0 ? 1 : 'span 2' }}
      >
        <Loaded state={positions} empty="No trading day is open yet">
          {() => (
            <DataTable
              label="Positions"
              columns={BOND_COLUMNS}
              rows={bonds}
              rowKey={({ isin }) => isin}
              selectedKey={selected}
              onSelect={({ isin }) => setSelected(isin)}
              onOpen={() => setEntering(!readOnly)}
              empty={
                <Empty title="No positions">
                  Fills appear here, and opening positions once you enter or import them.
                </Empty>
              }
            />
          )}
        </Loaded>
      </Panel>
      <Panel title="By currency, years to maturity and issuer">
        <Loaded state={positions}>
          {(currencies) =>
            currencies.length === 0 ? (
              <Empty title="No positions" />
            ) : (
              currencies.map((it) => <Buckets key={it.currency} {...it} />)
            )
          }
        </Loaded>
      </Panel>
      {elsewhere.length > 0 && (
        <Panel title="Held elsewhere, from the feed: in the skew, and in no limit or result" flush>
          <DataTable
            label="Held elsewhere"
            columns={ELSEWHERE_COLUMNS}
            rows={elsewhere}
            rowKey={({ isin }) => isin}
          />
        </Panel>
      )}
      <Panel title="Stops and overrides today" actions={limits}>
        <ControlLog />
      </Panel>
      {importing && <ImportDialog kind="positions" onClose={() => setImporting(false)} />}
      {entering && <OpeningDialog bonds={bonds} isin={selected} onClose={() => setEntering(false)} />}
    </Page>
  );
}
