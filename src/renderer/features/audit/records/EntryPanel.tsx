import { useEffect, useRef, type ReactNode } from 'react';
import { followEntry, type Hit, type Life } from '../../../../shared/audit/records/api';
import { formatUtc } from '../../../../shared/market/time';
import { kindTitle } from '../../../../shared/audit/records/entry-words';
import { useQuery } from '../../../shell';
import { Button, classes, Facts, Loaded, Panel, plural, Stack } from '../../../ui';
import { replayHit, TIME_COLUMN } from './hits';
import { NoteForm } from './NoteForm';

interface Props {
  hit: Hit;
  onChoose(hit: Hit): void;
}

function LifeList({ life, hit, onChoose }: Props & { life: Life }): ReactNode {
  const list = useRef<HTMLOListElement>(null);
  useEffect(() => {
    const current = list.current?.querySelector<HTMLElement>('[aria-current="true"]');
    if (current) list.current?.scrollTo({ top: current.offsetTop - 100 });
  }, [life]);
  const more =
    life.earlier + life.later > 0 ? `; choose the first or last for ${life.earlier + life.later} more` : '';
  return (
    <>
      <h3>
        {life.title} <small className="muted">{plural(life.hits.length, 'entry', 'entries') + more}</small>
      </h3>
      <ol ref={list} className="records-life" aria-label={life.title}>
        {life.hits.map((it) => (
          <li key={it.position}>
            <button
              type="button"
              className={classes(it.position === hit.position && 'chosen')}
              aria-current={it.position === hit.position}
              onClick={() => onChoose(it)}
            >
              <span className="muted">{TIME_COLUMN.cell(it)}</span>
              <span>
                <strong>{kindTitle(it.kind)}</strong> {it.words}
              </span>
            </button>
          </li>
        ))}
      </ol>
    </>
  );
}

export function EntryPanel({ hit, onChoose, onWritten }: Props & { onWritten(): void }): ReactNode {
  const { folder, date, position, isin, trader, algorithm } = hit;
  const life = useQuery(followEntry, { folder, date, position });
  const replay = (
    <Button small onClick={() => replayHit(hit)}>
      Replay from here
    </Button>
  );
  return (
    <Panel title={`Entry ${position}: ${kindTitle(hit.kind)}`} actions={replay}>
      <Stack gap={12} aria-busy={life.loading}>
        <p className="records-words" dir="auto">
          {hit.words}
        </p>
        <Facts
          of={[
            !!isin && ['Instrument', isin],
            !!trader && ['By', algorithm ? `${trader}, with algorithm ${algorithm}` : trader],
            ['Venue time', formatUtc(hit.venueUs)],
            ['Local time', formatUtc(hit.localUs)],
          ]}
        />
        <Loaded state={life}>
          {(view) => (
            <>
              {view.hits.length > 1 && <LifeList life={view} hit={hit} onChoose={onChoose} />}
              <details>
                <summary>As stored</summary>
                <pre className="mono records-words">{life.loading ? 'Loading…' : view.json}</pre>
              </details>
            </>
          )}
        </Loaded>
        <NoteForm key={`${date} ${position}`} date={date} entry={position} onWritten={onWritten} />
      </Stack>
    </Panel>
  );
}
