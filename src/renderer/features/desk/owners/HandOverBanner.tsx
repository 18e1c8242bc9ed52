import type { ReactNode } from 'react';
import { ownersTopic, takeBackBonds } from '../../../../shared/trading/owners/api';
import { useAction, useReadOnly, useTopic } from '../../../shell';
import { Button, formatMinute, Notice, plural } from '../../../ui';

/** Both traders see a hand-over for as long as it lasts. */
export function HandOverBanner(): ReactNode {
  const { trader, handOvers = [] } = useTopic(ownersTopic) ?? {};
  const takeBack = useAction(takeBackBonds);
  const readOnly = useReadOnly();
  const own = handOvers.filter(({ from, to }) => from === trader || to === trader);
  if (own.length === 0) return null;
  const sentences = own.map(({ from, to, isins, untilUs }) => {
    const bonds = plural(isins.length, 'bond');
    const who = from === trader ? `${to} has ${bonds} for you` : `You have ${bonds} for ${from}`;
    return `${who} until ${formatMinute(untilUs)}.`;
  });
  const actions = own.some(({ from }) => from === trader) && (
    <Button small busy={takeBack.busy} unavailable={readOnly} onClick={() => void takeBack.run({})}>
      Take back now
    </Button>
  );
  return (
    <Notice banner tone="info" actions={actions}>
      {sentences.join(' ')}
    </Notice>
  );
}
