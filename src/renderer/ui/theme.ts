import { Store } from './store';

/** For what is drawn on a canvas, and so must be drawn again when the colours change. */
export const shownTheme = new Store<'dark' | 'light'>('dark');

export function showTheme(theme: 'dark' | 'light'): void {
  document.documentElement.dataset.theme = theme;
  shownTheme.set(theme);
}
