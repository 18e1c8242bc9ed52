import { navigate, type Extension } from '../../../shell';
import './controls.css';
import { LimitSettings } from './LimitSettings';
import { FillStopBanner } from './Stops';

export const controlsExtension: Extension = {
  banners: [{ id: 'fill-stop', order: 50, component: FillStopBanner }],
  settingsSections: [{ id: 'limits', title: 'Limits', order: 40, component: LimitSettings }],
  commands: [
    {
      id: 'limits',
      title: 'Change the pre-trade limits',
      run: () => navigate('settings', { section: 'limits' }),
    },
  ],
};
