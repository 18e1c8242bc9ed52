import { useEffect, type ReactNode } from 'react';
import { marketTopic, statusTopic } from '../../../shared/desk/api';
import { Boundary, Button, Keys, Spacer } from '../../ui';
import { runCommand } from '../commands';
import { useContributions } from '../contributions';
import { useTopicValue } from '../core';
import { Parts } from '../Parts';
import { useScreens } from '../screens';
import { navigate } from '../state';
import { LinkStatus, MarketClock } from './indicators';
import { PracticeClock } from './PracticeClock';
import { Pull } from './Pull';
import './header.css';

function Screens(): ReactNode {
  const { screens, current } = useScreens();
  return (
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
  );
}

export function Header(): ReactNode {
  const own = useTopicValue(statusTopic, (status) => status.mode);
  const replay = useTopicValue(marketTopic, (market) => market.replay);
  const filesOnly = useTopicValue(statusTopic, (status) => status.link.state === 'none');
  const mode = replay ? 'replay' : own;
  const { headerWidgets } = useContributions();
  useEffect(() => {
    document.title = mode ? `${mode.toUpperCase()} · Bestfive` : 'Bestfive';
  }, [mode]);
  return (
    <header className="header" data-mode={mode}>
      <h1 className="visually-hidden">Bestfive</h1>
      <div className="header-line">
        <strong className="mode">{mode?.toUpperCase()}</strong>
        {(replay || !filesOnly) && <MarketClock />}
        {mode === 'practice' && <PracticeClock />}
        <Spacer />
        <Parts of={headerWidgets} />
        {own !== 'review' && !filesOnly && <Pull />}
      </div>
      <div className="header-line header-second">
        <Screens />
        <Spacer />
        {own !== 'review' && <LinkStatus />}
        <Button kind="quiet" small onClick={() => runCommand('palette')}>
          Commands <Keys of="mod+k" />
        </Button>
        <Button kind="quiet" small onClick={() => runCommand('shortcuts')}>
          Keys <Keys of="f1" />
        </Button>
      </div>
    </header>
  );
}
