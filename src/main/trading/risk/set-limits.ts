import type { Draft } from '../../../shared/audit/firm-log/fact';
import { InputError } from '../../../shared/base/errors';
import { checkedInput } from '../../../shared/protocol/typed-input';
import {
  allLimits,
  limitChanges,
  movesOf,
  moveWords,
  type LimitMove,
} from '../../../shared/trading/risk/limit-changes';
import { limitsSetting } from '../../../shared/trading/risk/limits';
import type { Core } from '../../core/core';
import type { FirmDatabase } from '../../core/firm-database';
import { askWhy, waitingWords } from '../../core/questions';
import type { Context } from '../../core/registry';

/** The lost log may have been all that tied this folder to the firm's limits. */
async function restartFromDatabase({ logWriter, author }: Core, database: FirmDatabase): Promise<string> {
  await database.query('SELECT');
  await logWriter.restart(author);
  await database.sync();
  if (database.fault) throw new InputError(database.fault);
  return "The firm log was restored from the firm's database, with the firm's limits. Nothing else was changed.";
}

/** Each tightening goes alone, so that one which the firm has overtaken meanwhile takes no other with it. */
function draftsForFirm(from: string, moves: LimitMove[], reason: string | undefined): Draft<'limits'>[] {
  const looser = Object.fromEntries(moves.filter((it) => it.loosens).map((it) => [it.path, it.new]));
  const bodies = [
    ...moves
      .filter((it) => !it.loosens)
      .map((it) => ({ changes: { [it.path]: it.new }, tightens: true as const })),
    ...(Object.keys(looser).length > 0 ? [{ changes: looser, reason }] : []),
  ];
  return bodies.map((body) => ({ kind: 'limits', from, body }));
}

/** Setting the limits is also how a person goes on after the firm log was lost. Returns what did not hold at once. */
export async function setLimits(
  core: Core,
  database: FirmDatabase,
  input: unknown,
  context: Context,
): Promise<string | undefined> {
  const { firmLog, logWriter, author, trader } = core;
  const limits = checkedInput(limitsSetting.schema, input);
  // Only the changes are written, so the save before must have landed.
  await logWriter.idle();
  const afresh = firmLog.fault !== null;
  if (afresh && (database.address || database.person)) return restartFromDatabase(core, database);
  if (afresh) await logWriter.restart(author);
  const before = core.facts.limits;
  const changes = (afresh ? allLimits : limitChanges)(limits, before);
  if (Object.keys(changes).length === 0) return undefined;
  if (!database.person && changes.overrideNeeds === 'authorisation')
    throw new InputError("Only with the firm's database is there somebody to authorise an override");
  const moves = movesOf(changes, before);
  const looser = afresh ? [] : moves.filter((it) => it.loosens);
  if (looser.length > 0 && database.address && !database.person)
    throw new InputError("The limits are the firm's, and its database has not been reached yet");
  const reason =
    looser.length > 0
      ? askWhy(context, core.facts, `This loosens a limit. ${looser.map(moveWords).join('. ')}.`)
      : context.reason;
  const drafts = database.person
    ? draftsForFirm(core.today, moves, reason)
    : [{ kind: 'limits', from: core.today, body: { changes, reason } } as const];
  const [fact] = await logWriter.append(author, ...drafts);
  // Those of a firm reach the day's record as they take effect, whoever chose them.
  if (database.person) return looser.length > 0 ? waitingWords('What loosens a limit', 'risk') : undefined;
  const event = {
    kind: 'settingChanged',
    name: limitsSetting.name,
    value: core.facts.limits,
    before,
    trader,
  } as const;
  core.recorder.record({ ...event, ...(fact && { fact: fact.id }) });
  return undefined;
}

/** The day's record must show the limits that the desk traded under. */
export function recordFirmLimits(core: Core): void {
  let held = core.facts.limits;
  core.firmLog.changed.on(() => {
    const { facts, desk, recorder } = core;
    const before = held;
    held = facts.limits;
    if (!facts.connection || !desk || recorder.sealed || recorder.closing) return;
    if (Object.keys(limitChanges(held, before)).length === 0) return;
    const cause = facts.limitSteps.at(-1)?.fact ?? facts.of('connected')[0];
    const about = cause && { trader: cause.author, fact: cause.id };
    if (about)
      recorder.record({ kind: 'settingChanged', name: limitsSetting.name, value: held, before, ...about });
  });
}
