import type { ReactNode } from 'react';
import { archiveSetting, officerSetting } from '../../../../shared/audit/records/settings';
import { SettingForm, useSetting } from '../../../shell';
import { Stack, TextField } from '../../../ui';

export function RecordsSettings(): ReactNode {
  // A review seals no days, so it has no archive.
  const [archive] = useSetting(archiveSetting);
  return (
    <Stack gap={24}>
      {archive && (
        <SettingForm setting={archiveSetting}>
          {(draft, change) => (
            <TextField
              label="Archive folder"
              hint="Each sealed day is copied here, and earlier ones as soon as you save. A network share will do. Leave it empty for no archive."
              width={560}
              value={draft.folder}
              onChange={(folder) => change({ folder })}
            />
          )}
        </SettingForm>
      )}
      <SettingForm setting={officerSetting}>
        {(draft, change) => (
          <>
            <TextField
              label="Folder for reports and exports"
              hint='Leave it empty for "reports" in the data folder.'
              width={560}
              value={draft.outputFolder}
              onChange={(outputFolder) => change({ outputFolder })}
            />
            <TextField
              label="Officer's name"
              hint="Offered for notes and sign-off."
              width={280}
              value={draft.name}
              onChange={(name) => change({ name })}
            />
          </>
        )}
      </SettingForm>
    </Stack>
  );
}
