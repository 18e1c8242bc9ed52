import type { ComponentType, ReactNode } from 'react';
import { Boundary } from '../ui';

/** Renders what extensions have added, so that a fault in one leaves the others standing. */
export function Parts({ of }: { of: { id: string; component: ComponentType }[] }): ReactNode {
  return of.map(({ id, component: Part }) => (
    <Boundary key={id} name={id} compact>
      <Part />
    </Boundary>
  ));
}
