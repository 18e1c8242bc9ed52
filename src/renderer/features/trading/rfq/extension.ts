import { navigate, type Extension } from '../../../shell';
import './requests.css';
import { RequestsScreen, WaitingCount } from './RequestsScreen';

const TICKETS = { rfq: 'Request quotes from dealers', click: 'Click to trade', register: 'Register a trade' };

export const requestsExtension: Extension = {
  screens: [
    {
      id: 'requests',
      title: 'Requests',
      order: 40,
      review: 'inReplay',
      needs: 'services',
      component: RequestsScreen,
      badge: WaitingCount,
    },
  ],
  commands: Object.entries(TICKETS).map(([ticket, title]) => ({
    id: `requests.${ticket}`,
    title,
    group: 'Requests',
    needs: 'services',
    run: () => navigate('requests', { ticket }),
  })),
};
