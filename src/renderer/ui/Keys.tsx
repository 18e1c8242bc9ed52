import type { ReactNode } from 'react';
import { capitalise } from '../../shared/base/words';

export const IS_MAC = /Mac/.test(navigator.userAgent);

const NAMES: Record<string, string> = {
  mod: IS_MAC ? '⌘' : 'Ctrl',
  alt: IS_MAC ? '⌥' : 'Alt',
  up: '↑',
  down: '↓',
  left: '←',
  right: '→',
  slash: '/',
  comma: ',',
  period: '.',
};

/** A hotkey such as `mod+k`, as this keyboard labels it. */
export function Keys({ of }: { of: string }): ReactNode {
  const names = of.split('+').map((key) => NAMES[key] ?? capitalise(key));
  return <kbd>{names.join(' ')}</kbd>;
}
