import { ownersTopic } from '../../../../shared/trading/owners/api';
import { sheetSetting } from '../../../../shared/views/workstation-settings';
import { useSetting, useTopic } from '../../../shell';
import { useStore } from '../../../ui';
import { onlyMine } from '../cursor';

export function useOnlyMine(): boolean {
  const [saved] = useSetting(sheetSetting);
  return useStore(onlyMine) ?? saved?.onlyMine ?? false;
}

/** The bonds that the trader holds, or null while the sheet shows everybody's. */
export function useMine(): string[] | null {
  return useTopic(ownersTopic, useOnlyMine() ? '' : null)?.mine ?? null;
}
