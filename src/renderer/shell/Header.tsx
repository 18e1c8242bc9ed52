import type { ReactNode } from 'react';
import { Boundary } from '../ui';
import { useContributions } from './contributions';
import { Parts } from './Parts';
import { useScreens } from './screens';
import { navigate } from './state';

export function Header(): ReactNode {
  const { screens, current } = useScreens();
  return (
    <header className="header">
      <h1 className="visually-hidden">Bestfive</h1>
      <nav aria-label="Screens">
        {screens.map(({ id, title, badge: Badge }) => (
          <button key={id} aria-current={id === current?.id && 'page'} onClick={() => navigate(id)}>
            {title}
            <Boundary name={title} compact>
              {Badge && <Badge />}
            </Boundary>
          </button>
        ))}
      </nav>
      <Parts of={useContributions().headerWidgets} />
    </header>
  );
}
