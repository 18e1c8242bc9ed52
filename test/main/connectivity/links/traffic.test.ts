import { expect, test } from 'vitest';
import { KEPT_MESSAGES, Traffic } from '../../../../src/main/connectivity/links/traffic';
import { encodeFix } from '../../../../src/shared/protocol/fix/message';
import { fieldsOf } from '../../../support/fix-gateway';

function trafficOf(...messages: string[]): Traffic {
  const traffic = new Traffic({ headerTags: '50=DESK|9100=token' }, ['hunter2']);
  for (const text of messages) traffic.add(1, 'in', encodeFix(fieldsOf(text)));
  return traffic;
}

test('no password or token is shown, wherever it stands', () => {
  const traffic = trafficOf(
    '35=A|553=firm|554=hunter2|925=newer|9001=apikey',
    '35=5|58=Wrong password hunter2',
    '35=S|50=DESK|9100=token|9001=Y|95=3|96=raw',
    `35=B|58=${'x'.repeat(3970)}hunter2`,
  );
  const shown = JSON.stringify(traffic.recent(true));
  expect(shown).not.toMatch(/hunt|newer|apikey|token|raw/);
  expect(shown).toMatch(/\[50,"DESK"\].*\[9001,"Y"\].*Wrong password \[password\].*\[553,"firm"\]/);
});

test('it is bounded, and heartbeats push out nothing else', () => {
  const many = (text: string) => Array<string>(2 * KEPT_MESSAGES).fill(text);
  const traffic = trafficOf(...many('35=S|117=a'), ...many('35=0'));
  expect([traffic.recent(false).length, traffic.recent(true).length]).toEqual([
    KEPT_MESSAGES,
    2 * KEPT_MESSAGES,
  ]);
  expect(traffic.recent(false)[0].id).toBe(2 * KEPT_MESSAGES);
});
