import { FIRM_ROLES } from '../../../../shared/audit/firm-log/people';
import { navigate, type Extension } from '../../../shell';
import { ApprovalsScreen } from './ApprovalsScreen';
import { DatabaseSettings } from './DatabaseSettings';
import { LoginBadge, Outcomes, ToDecide } from './indicators';
import './people.css';

export const peopleExtension: Extension = {
  screens: [
    {
      id: 'approvals',
      title: 'Approvals',
      order: 65,
      review: true,
      roles: FIRM_ROLES,
      badge: ToDecide,
      component: ApprovalsScreen,
    },
  ],
  headerWidgets: [{ id: 'login', order: 80, component: LoginBadge }],
  overlays: [{ id: 'proposal-outcomes', order: 50, component: Outcomes }],
  settingsSections: [
    { id: 'database', title: "Firm's database", order: 22, review: true, component: DatabaseSettings },
  ],
  commands: [
    {
      id: 'database',
      title: "Connect to the firm's database",
      run: () => navigate('settings', { section: 'database' }),
    },
  ],
};
