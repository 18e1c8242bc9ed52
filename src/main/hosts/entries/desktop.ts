import { runDesktop } from '../desktop/app';

void runDesktop();
