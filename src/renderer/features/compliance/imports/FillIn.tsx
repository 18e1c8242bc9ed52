import type { ReactNode } from 'react';
import { ImportDialog } from './ImportDialog';
import { Button, Dialog, Stack, Store, useStore } from '../../../ui';

const SOURCES = [
  {
    kind: 'quoteLog',
    label: 'Quote log…',
    words:
      'Your quotes as another system logged them: CSV, xlsx or FIX. It fills only the time that this terminal did not observe.',
  },
  {
    kind: 'venueReport',
    label: 'Venue report…',
    words: "It makes the caps final. On a day with no quotes on record, the venue's ratio stands in.",
  },
  {
    kind: 'peers',
    label: 'Peers…',
    words: "The other makers' spreads on earlier days. They settle the caps that the venue has not reported.",
  },
  { kind: 'exemptions', label: 'Exemptions…', words: 'Those that the venue has already accepted.' },
] as const;

export const fillingIn = new Store<'choose' | (typeof SOURCES)[number]['kind'] | null>(null);

export function FillIn(): ReactNode {
  const step = useStore(fillingIn);
  const close = (): void => fillingIn.set(null);
  if (!step) return null;
  if (step !== 'choose') return <ImportDialog kind={step} onClose={close} />;
  return (
    <Dialog title="Fill in earlier days" onClose={close}>
      <Stack>
        <p>
          What you import is recorded, and marked by its source. Time that nothing covers stays undetermined.
        </p>
        {SOURCES.map(({ kind, label, words }) => (
          <div key={kind} className="fill-in-source">
            <Button onClick={() => fillingIn.set(kind)}>{label}</Button>
            <span className="muted">{words}</span>
          </div>
        ))}
      </Stack>
    </Dialog>
  );
}
