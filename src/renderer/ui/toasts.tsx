import type { ReactNode } from 'react';
import type { Tone } from './Badge';
import { Button } from './Button';
import { Notice } from './states';
import { Store, useStore } from './store';

interface Toast {
  words: string;
  tone: Tone;
}

const MOST_SHOWN = 4;
const SHOWN_MS = 4000;
const FAILURE_SHOWN_MS = 12_000;

const shown = new Store<Toast[]>([]);

function dismiss(gone: Toast): void {
  shown.set(shown.get().filter((other) => other !== gone));
}

export function toast(words: string, tone: Tone = 'info'): void {
  const added = { words, tone };
  shown.set([...shown.get().filter((other) => other.words !== words), added].slice(-MOST_SHOWN));
  setTimeout(() => dismiss(added), tone === 'bad' ? FAILURE_SHOWN_MS : SHOWN_MS);
}

export function Toasts(): ReactNode {
  return (
    <section className="toasts" aria-label="Messages">
      {useStore(shown).map((each) => (
        <Notice
          key={each.words}
          tone={each.tone}
          actions={
            <Button kind="quiet" small aria-label="Dismiss" onClick={() => dismiss(each)}>
              ×
            </Button>
          }
        >
          {each.words}
        </Notice>
      ))}
    </section>
  );
}
