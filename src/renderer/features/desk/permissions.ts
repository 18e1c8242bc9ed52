import { permissionsTopic, type PermissionsView } from '../../../shared/trading/orders/api';
import { PERMISSIONS } from '../../../shared/protocol/roles';
import { useTopic } from '../../shell';

const UNTIL_KNOWN: PermissionsView = { role: 'marketMaker', ...PERMISSIONS.marketMaker, midOrders: true };

/** What the firm's role lets it do on this instrument. The core checks again before anything is sent. */
export function usePermissions(isin: string | null): PermissionsView {
  return useTopic(permissionsTopic, isin) ?? UNTIL_KNOWN;
}
