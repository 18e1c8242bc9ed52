import { navigate, type Extension } from '../../../shell';
import './positions.css';
import { PositionsScreen } from './PositionsScreen';

export const positionsExtension: Extension = {
  screens: [
    { id: 'positions', title: 'Positions', order: 35, review: 'inReplay', component: PositionsScreen },
  ],
  commands: [{ id: 'positions', title: 'Show the positions', run: () => navigate('positions') }],
};
