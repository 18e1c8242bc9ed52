import { useState, type ReactNode } from 'react';
import { linkHealthTopic, type LinkHealthView } from '../../../../shared/trading/links/api';
import { useTopic } from '../../../shell';
import { Button, Dialog, formatClock, Notice, plural } from '../../../ui';

function Differences({ differences }: Pick<LinkHealthView, 'differences'>): ReactNode {
  return (
    <table className="table link-differences" aria-label="Differences from the venue">
      <thead>
        <tr>
          <th>Time</th>
          <th>Instrument</th>
          <th>Concerns</th>
          <th>Difference</th>
        </tr>
      </thead>
      <tbody>
        {differences.map(({ atUs, description, about, id, words }, index) => (
          <tr key={index}>
            <td>{formatClock(atUs)}</td>
            <td>{description}</td>
            <td>
              {about} {id}
            </td>
            <td>{words}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function Health(): ReactNode {
  const health = useTopic(linkHealthTopic);
  if (!health) return null;
  const { differences, drift } = health;
  return (
    <>
      <h3>Today's reconciliation</h3>
      {differences.length > 0 ? (
        <Differences differences={differences} />
      ) : (
        <p className="muted">No difference from the venue has been found.</p>
      )}
      <p className="muted">
        {drift ? `${formatClock(drift.atUs)}: ${drift.words}.` : 'No drift of the clock has been recorded.'}
      </p>
    </>
  );
}

/** Stays until the user has looked, and comes back with the next difference. */
export function DifferencesBanner(): ReactNode {
  const differences = useTopic(linkHealthTopic)?.differences ?? [];
  const newest = JSON.stringify(differences[0]);
  const [seen, setSeen] = useState<string | null>(null);
  const [open, setOpen] = useState(false);
  if (differences.length === 0 || newest === seen) return null;
  function close(): void {
    setOpen(false);
    setSeen(newest);
  }
  return (
    <Notice
      banner
      tone="warn"
      actions={
        <Button small onClick={() => setOpen(true)}>
          Show
        </Button>
      }
    >
      Reconciling with the venue found {plural(differences.length, 'difference')}.
      {open && (
        <Dialog title="Differences from the venue" width={900} onClose={close}>
          <Differences differences={differences} />
        </Dialog>
      )}
    </Notice>
  );
}
