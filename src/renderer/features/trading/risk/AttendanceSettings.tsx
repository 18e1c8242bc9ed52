import type { ReactNode } from 'react';
import { attendanceSetting } from '../../../../shared/trading/risk/attendance';
import { SettingForm, type Extension } from '../../../shell';
import { NumberField, Select } from '../../../ui';

const WHEN_LOCKED = [
  { value: 'keepQuoting', label: 'Keep quoting' },
  { value: 'pull', label: 'Pull my quotes' },
] as const;

function AttendanceSettings(): ReactNode {
  return (
    <SettingForm setting={attendanceSetting}>
      {(draft, change) => (
        <>
          <NumberField
            label="Seconds without a window before my quotes are pulled"
            hint="From 5 to 600. A crashed window has this long to come back. A covered or minimised one keeps quoting."
            width={420}
            value={draft.graceSeconds}
            onChange={(seconds) => change({ graceSeconds: seconds ?? 0 })}
          />
          <Select
            label="When the screen is locked"
            hint="Only the desktop app on Windows or macOS can tell."
            width={420}
            options={WHEN_LOCKED}
            value={draft.lockedScreen}
            onChange={(lockedScreen) => change({ lockedScreen })}
          />
        </>
      )}
    </SettingForm>
  );
}

export const attendanceExtension: Extension = {
  settingsSections: [
    { id: 'attendance', title: 'Away from the desk', order: 80, component: AttendanceSettings },
  ],
};
