// One workstation with no database.
import { userInfo } from 'node:os';
import { expect, it } from 'vitest';
import { controlsOfFacts } from '../../../../src/shared/audit/review/fact-controls';
import { approvalWords } from '../../../../src/shared/audit/review/control-event';
import { sendOrder } from '../../../../src/shared/desk/api';
import { firmSetting } from '../../../../src/shared/desk/firm-setting';
import { saveSetting } from '../../../../src/shared/protocol/setting';
import { collect, emptyMarket, OLO, setLimits } from '../../../support/quoting';
import { personAt } from '../../../support/window';

it('asks a person why a limit is loosened, lets a program go on without, and records the account', async () => {
  const rig = await emptyMarket();
  const { answerTo } = personAt(rig);
  const save = (collarBp: string, reason?: string) =>
    answerTo(saveSetting, { name: 'limits', value: { ...rig.core.facts.limits, collarBp } }, { reason });
  expect(await save('20')).toMatchObject({ type: 'reply' });
  expect(await save('30', ' ')).toMatchObject({
    wantsReason: true,
    message: expect.stringMatching(/20 → 30/),
  });
  expect(rig.core.facts.limits.collarBp).toBe('20');
  await save('30', 'A fast market');
  await setLimits(rig, { collarBp: '40' });
  await expect(setLimits(rig, { overrideNeeds: 'authorisation' })).rejects.toThrow(
    /Only with the firm's database/,
  );

  const country = (code: string, reason?: string) =>
    answerTo(saveSetting, { name: firmSetting.name, value: { country: code } }, { reason });
  await country('BE');
  expect(await country('FR')).toMatchObject({ wantsReason: true });
  await country('FR', 'Moved');
  expect(rig.core.settings.get(firmSetting).country).toBe('FR');

  const account = userInfo().username;
  const events = controlsOfFacts(rig.core.facts);
  expect(new Set(events.map(({ actor }) => actor))).toEqual(new Set([`TRD1 (account ${account})`]));
  expect(events.map((it) => [it.changes[0]?.new, it.reason, approvalWords(it)])).toEqual([
    ['20', null, null],
    ['30', 'A fast market', 'No second approval'],
    ['40', null, 'No second approval'],
    ['BE', null, 'No second approval'],
    ['FR', 'Moved', 'No second approval'],
  ]);

  const overrides = collect(rig, 'limitOverridden');
  const order = { isin: OLO, orderType: 'fillAndKill', side: 'buy', limit: '95', size: '110' } as const;
  await rig.call(sendOrder, { ...order, override: 'A client' });
  expect(overrides).toMatchObject([{ trader: 'TRD1', account, reason: 'A client' }]);
});
