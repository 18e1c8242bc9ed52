import type { ReactNode } from 'react';
import { navigate, useRoute } from '../../shell';
import { useContributions } from '../../shell/contributions';
import { useAvailable } from '../../shell/screens';
import { Page, Tabs } from '../../ui';
import './settings.css';

export function SettingsScreen(): ReactNode {
  const sections = useAvailable(useContributions().settingsSections);
  const { params } = useRoute();
  const current = sections.find((section) => section.id === params.section) ?? sections[0];
  if (!current) return null;
  return (
    <Page>
      <div className="panel">
        <Tabs
          vertical
          label="Settings"
          tabs={sections}
          value={current.id}
          onChange={(section) => navigate('settings', { section })}
        >
          <div className="settings-section stack">
            <h2>{current.title}</h2>
            <current.component />
          </div>
        </Tabs>
      </div>
    </Page>
  );
}
