import type { ReactNode } from 'react';
import { NONE } from './format';

/** Decimal text, padded on the right to `places` decimals so that a right-aligned column's points line up. */
export function Decimal({
  value,
  places = 3,
}: {
  value: string | null | undefined;
  places?: number;
}): ReactNode {
  const decimals = value?.split('.')[1]?.length ?? 0;
  const padding = (decimals === 0 && places > 0 ? '.' : '') + '0'.repeat(Math.max(0, places - decimals));
  return (
    <span className={value ? 'decimal' : 'decimal muted'} data-padding={padding}>
      {value || NONE}
    </span>
  );
}
