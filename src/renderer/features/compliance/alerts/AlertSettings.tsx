import { useState, type ReactNode } from 'react';
import { alertsSetting } from '../../../../shared/compliance/alerts/api';
import { SettingForm } from '../../../shell';
import { Button, Checkbox, Notice, NumberField, Row } from '../../../ui';
import { chime, notify } from './signals';

function Permission(): ReactNode {
  const [permission, setPermission] = useState(Notification.permission);
  if (permission === 'granted') return null;
  if (permission === 'denied')
    return (
      <Notice tone="warn">
        This browser blocks notifications from the terminal. Allow them in its site settings.
      </Notice>
    );
  const ask = async (): Promise<void> => setPermission(await Notification.requestPermission());
  return (
    <Notice
      tone="info"
      actions={
        <Button small onClick={ask}>
          Allow
        </Button>
      }
    >
      The browser needs your permission to show notifications.
    </Notice>
  );
}

export function AlertSettings(): ReactNode {
  return (
    <SettingForm setting={alertsSetting}>
      {(draft, change) => (
        <>
          <Row>
            <Checkbox
              label="Show a system notification"
              value={draft.notifications}
              onChange={(notifications) => change({ notifications })}
            />
            <Button
              small
              aria-label="Try a notification"
              onClick={() => notify('Bestfive', 'An alert looks like this.')}
            >
              Try
            </Button>
          </Row>
          {draft.notifications && <Permission />}
          <Row>
            <Checkbox label="Play a sound" value={draft.sound} onChange={(sound) => change({ sound })} />
            <Button small aria-label="Try the sound" onClick={chime}>
              Try
            </Button>
          </Row>
          <NumberField
            label="Minutes of warning before a latest start"
            width={260}
            value={draft.leadMinutes}
            onChange={(minutes) => change({ leadMinutes: minutes ?? 0 })}
          />
        </>
      )}
    </SettingForm>
  );
}
