// The cells that a trader may add. Each asks the core for its figure only while its column is shown.
import type { ReactNode } from 'react';
import { ownersTopic } from '../../../../shared/trading/owners/api';
import { levelsTopic, type Level } from '../../../../shared/views/api';
import { selection, useInstrument, useTopic } from '../../../shell';
import { classes, formatNumber, formatSigned, NONE } from '../../../ui';
import { pickingBenchmark } from '../cursor';
import type { CellProps } from './cells';

const NOT_LIVE = 'From the last mid or trade seen: no two-way market now';

function levelWords(level: Level | null | undefined, format: (value: number) => string): string {
  return level ? `${level.live ? '' : '~'}${format(level.value)}` : NONE;
}

export function YieldCell({ instrument }: CellProps): ReactNode {
  const level = useTopic(levelsTopic, instrument.isin)?.yieldPct;
  return (
    <div
      role="gridcell"
      className={classes('num', !level?.live && 'muted')}
      title={level?.live === false ? NOT_LIVE : undefined}
    >
      {levelWords(level, (value) => formatNumber(value, 3))}
    </div>
  );
}

export function BenchmarkCell({ instrument: { isin } }: CellProps): ReactNode {
  const { benchmark = null, spreadBp } = useTopic(levelsTopic, isin) ?? {};
  const name = useInstrument(benchmark)?.description ?? benchmark;
  const basis = spreadBp ? !spreadBp.live && NOT_LIVE : 'One of the two has no price today';
  const title = [name && `Against ${name}`, name && basis, 'Double-click, or press B, to pick a benchmark'];
  return (
    <div
      role="gridcell"
      className={classes('num sheet-pick', !spreadBp?.live && 'muted')}
      title={title.filter(Boolean).join('\n')}
      onDoubleClick={() => pickingBenchmark.set(selection.get().isins)}
    >
      {benchmark ? levelWords(spreadBp, (value) => formatSigned(value, 1)) : 'Pick'}
    </div>
  );
}

export function PositionCell({ instrument }: CellProps): ReactNode {
  const { position, elsewhere } = useTopic(levelsTopic, instrument.isin) ?? {};
  const flat = !Number(position) && !elsewhere;
  const part = elsewhere ? `, of which ${elsewhere.nominal} is held elsewhere. ${elsewhere.doubt ?? ''}` : '';
  return (
    <div
      role="gridcell"
      className={classes('num', (flat || elsewhere?.doubt) && 'muted')}
      title={flat ? undefined : `${position} million${part}`}
    >
      {elsewhere?.doubt && '~'}
      {flat ? NONE : formatSigned(position, 1)}
    </div>
  );
}

export function OwnerCell({ instrument }: CellProps): ReactNode {
  const bond = useTopic(ownersTopic)?.bonds[instrument.isin];
  const handed = bond && bond.holder !== bond.owner;
  return (
    <div
      role="gridcell"
      className={classes('truncate', handed ? 'info' : 'muted')}
      title={handed ? `With ${bond.holder}, for ${bond.owner}` : bond?.owner}
    >
      {handed && '→ '}
      {bond?.holder ?? NONE}
    </div>
  );
}
