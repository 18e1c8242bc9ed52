import { useSyncExternalStore } from 'react';

// The same width as the larger type in desk.css.
const largeScreen = matchMedia('(min-width: 2000px)');

function subscribe(listener: () => void): () => void {
  largeScreen.addEventListener('change', listener);
  return () => largeScreen.removeEventListener('change', listener);
}

/** In pixels. */
export function useRowHeight(): number {
  return useSyncExternalStore(subscribe, () => (largeScreen.matches ? 26 : 22));
}
