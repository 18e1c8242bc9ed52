import './shell/no-eval';
import '@fontsource-variable/inter/wght.css';
import './ui/styles';
import { createRoot } from 'react-dom/client';
import { EXTENSIONS } from './extensions';
import { App } from './shell/App';
import { gather } from './shell/contributions';
import { ignoreStrayPresses } from './shell/stray-presses';
import { titleCutText } from './shell/cut-text';

const root = document.getElementById('root');
if (!root) throw new Error('The page has no root element');
ignoreStrayPresses();
titleCutText();
createRoot(root).render(<App contributions={gather(EXTENSIONS)} />);
