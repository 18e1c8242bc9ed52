import { navigate, type Extension } from '../../../shell';
import { AwaitedBanner, AwaitedCount } from './Awaited';
import './trades.css';
import { TradesScreen } from './TradesScreen';

export const tradesExtension: Extension = {
  screens: [
    {
      id: 'trades',
      title: 'Trades',
      order: 30,
      review: 'inReplay',
      component: TradesScreen,
      badge: AwaitedCount,
    },
  ],
  banners: [{ id: 'awaited', order: 40, component: AwaitedBanner }],
  commands: [
    {
      id: 'trades.settlement',
      title: 'Show the settlement list',
      group: 'Trades',
      run: () => navigate('trades', { tab: 'settlement' }),
    },
    {
      id: 'trades.statistics',
      title: "Show the market's statistics",
      group: 'Trades',
      run: () => navigate('trades', { tab: 'statistics' }),
    },
  ],
};
