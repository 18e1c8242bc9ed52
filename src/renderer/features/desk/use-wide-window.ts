import { useSyncExternalStore } from 'react';

const wide = matchMedia('(min-width: 2200px)');

function subscribe(listener: () => void): () => void {
  wide.addEventListener('change', listener);
  return () => wide.removeEventListener('change', listener);
}

/** A wide window has larger type and a layout of its own. */
export function useWideWindow(): boolean {
  return useSyncExternalStore(subscribe, () => wide.matches);
}
