import type { ReactNode } from 'react';
import { Boundary, Loading, Notice } from '../ui';
import { DIALOG_LAYER_ID, WORKSPACE_ID } from '../ui/Dialog';
import { Toasts } from '../ui/toasts';
import { ContributionsContext, type Contributions } from './contributions';
import { useConnection } from './core';
import { Header } from './header/Header';
import { Hotkeys } from './Hotkeys';
import { Parts } from './Parts';
import { QuestionDialog } from './Questions';
import { useScreens } from './screens';
import './shell.css';

function CurrentScreen(): ReactNode {
  const { current } = useScreens();
  if (useConnection() === 'connecting') return <Loading>Connecting to the terminal</Loading>;
  if (!current) return null;
  return (
    <Boundary key={current.id} name={current.title}>
      <current.component />
    </Boundary>
  );
}

function Unreachable(): ReactNode {
  if (useConnection() !== 'unreachable') return null;
  return (
    <Notice tone="bad" banner>
      <strong>This page cannot reach the terminal&apos;s core.</strong> Every figure is stale and nothing can
      be sent, not even a pull. It keeps trying; if Bestfive was started again, open the address it printed.
    </Notice>
  );
}

export function App({ contributions }: { contributions: Contributions }): ReactNode {
  return (
    <ContributionsContext value={contributions}>
      <Header />
      <section className="banners" aria-label="Banners">
        <Unreachable />
        <Parts of={contributions.banners} />
      </section>
      <div className="stage">
        <main id={WORKSPACE_ID}>
          <CurrentScreen />
        </main>
        <div id={DIALOG_LAYER_ID} />
      </div>
      <Parts of={contributions.overlays} />
      <QuestionDialog />
      <Toasts />
      <Hotkeys />
    </ContributionsContext>
  );
}
