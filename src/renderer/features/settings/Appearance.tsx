import { useEffect, type ReactNode } from 'react';
import { saveSetting, settingTopic } from '../../../shared/protocol/setting';
import { appearanceSetting } from '../../../shared/views/workstation-settings';
import { act, peek, useSetting } from '../../shell';
import { runCommand } from '../../shell/commands';
import { Button, Loading, Row, Segmented } from '../../ui';
import { shownTheme, showTheme } from '../../ui/theme';

const THEMES = [
  { value: 'dark', label: 'Dark' },
  { value: 'light', label: 'Light' },
  { value: 'system', label: 'As the system' },
] as const;

export function toggleTheme(): unknown {
  const { name } = appearanceSetting;
  const theme = shownTheme.get() === 'dark' ? 'light' : 'dark';
  return act(saveSetting, { name, value: { ...(peek(settingTopic, name) ?? {}), theme } });
}

/** Keeps the page in the chosen theme. */
export function Theme(): null {
  const theme = useSetting(appearanceSetting)[0]?.theme;
  useEffect(() => {
    if (theme !== 'system') return theme && showTheme(theme);
    const light = matchMedia('(prefers-color-scheme: light)');
    const follow = (): void => showTheme(light.matches ? 'light' : 'dark');
    follow();
    light.addEventListener('change', follow);
    return () => light.removeEventListener('change', follow);
  }, [theme]);
  return null;
}

export function Appearance(): ReactNode {
  const [appearance, save] = useSetting(appearanceSetting);
  if (!appearance) return <Loading />;
  return (
    <>
      <h3>Theme</h3>
      <Segmented
        label="Theme"
        options={THEMES}
        value={appearance.theme}
        onChange={(theme) => save({ ...appearance, theme })}
      />
      <h3>Layout</h3>
      <p className="muted">
        Drag a panel of the desk by its tab to dock it elsewhere, or by its edge to resize it. The layout is
        saved as you go.
      </p>
      <Row>
        <Button onClick={() => runCommand('resetLayout')}>Reset the layout</Button>
        <Button onClick={() => runCommand('newWindow')}>Open another window</Button>
      </Row>
      <h3>Help</h3>
      <Row>
        <Button onClick={() => runCommand('guide')}>Show the guide</Button>
        <Button onClick={() => runCommand('shortcuts')}>Keyboard shortcuts</Button>
      </Row>
    </>
  );
}
