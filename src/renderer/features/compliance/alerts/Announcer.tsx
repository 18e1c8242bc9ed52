import { useEffect, useRef, type ReactNode } from 'react';
import { alertSignalTopic, alertsSetting } from '../../../../shared/compliance/alerts/api';
import { showDeskPanel, useSetting, useTopic } from '../../../shell';
import { Badge, Button, plural } from '../../../ui';
import { chime, notify } from './signals';

/** Shows open alerts in the header, on every screen: by name while a cause holds, else by number. */
export function AlertButton(): ReactNode {
  const signal = useTopic(alertSignalTopic);
  if (!signal?.open) return null;
  const show = (): void => showDeskPanel('alerts');
  if (!signal.pressing) {
    return (
      <Button
        small
        title="Their causes have ended. Acknowledge them in the Alerts panel (Alt+L)"
        onClick={show}
      >
        {plural(signal.open, 'past alert')}
      </Button>
    );
  }
  return (
    <Button small className="alert-button tinted warn" title={`${signal.pressing} (Alt+L)`} onClick={show}>
      <Badge tone="warn">{signal.pressing}</Badge>
      {signal.open > 1 && <span>+{signal.open - 1}</span>}
    </Button>
  );
}

export function Announcer(): ReactNode {
  const signal = useTopic(alertSignalTopic);
  const [settings] = useSetting(alertsSetting);
  const announced = useRef<string | null>(null);
  useEffect(() => {
    if (!signal || !settings) return;
    // What was raised before this page opened is on screen, but is not sounded again.
    const isNews = announced.current !== null && announced.current !== signal.serial && signal.open > 0;
    announced.current = signal.serial;
    if (isNews && settings.sound) chime();
    if (isNews && settings.notifications) notify(signal.title, signal.body);
  }, [signal, settings]);
  return (
    <div className="visually-hidden" aria-live="assertive">
      {signal?.open ? signal.title : ''}
    </div>
  );
}
