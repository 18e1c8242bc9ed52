import { permissionsTopic, type PermissionsView } from '../../shared/api/orders';
import { PERMISSIONS } from '../../shared/orders/roles';
import { useTopic } from '../shell';

const UNTIL_KNOWN: PermissionsView = { role: 'marketMaker', ...PERMISSIONS.marketMaker, midOrders: true };

/** What the firm's role lets it do on this instrument. The core checks again before anything is sent. */
export function usePermissions(isin: string | null): PermissionsView {
  return useTopic(permissionsTopic, isin) ?? UNTIL_KNOWN;
}
