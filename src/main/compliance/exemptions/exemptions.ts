import { randomUUID } from 'node:crypto';
import { moveExemption, proposeExemption } from '../../../shared/compliance/standings/api';
import type { Desk } from '../../../shared/desk/desk';
import type { Body } from '../../../shared/audit/firm-log/fact';
import { InputError, messageOf } from '../../../shared/base/errors';
import { MINUTE_US } from '../../../shared/market/time';
import { covers, exemptSpan, exemptScope, type Exemption } from '../../../shared/obligations/exemption';
import { obligationsOn } from '../../../shared/obligations/obligation';
import { NEXT_STATES, timeWords } from '../../../shared/compliance/exemptions/exemptions';
import { newProposals } from '../../../shared/compliance/exemptions/outages';
import type { Core } from '../../core/core';
import type { History } from '../history/history';

type Step = Body<'exemption'>;

async function recordExemption({ logWriter, author }: Core, step: Step, by = author.author): Promise<void> {
  await logWriter.append(
    { ...author, author: by },
    { kind: 'exemption', from: step.exemption.date, body: step },
  );
}

/**
 * For those that the terminal or the venue raises, unless they are known. Nobody is there to try again, so where the
 * firm log cannot take one the day's file does, from which it is lifted later.
 */
export function exemptionRaiser(core: Core): (step: Step, trader?: string) => void {
  const writing = new Map<string, Promise<void>>();
  core.onClose(() => Promise.all(writing.values()));
  return (step, trader = core.trader) => {
    const { date } = step.exemption;
    const known = core.facts.on(date, 'exemption').some(({ body }) => body.id === step.id);
    if (known || writing.has(step.id) || core.desk?.state.exemptions.has(step.id)) return;
    const written = recordExemption(core, step, trader)
      .catch((error: unknown) => {
        core.warn(messageOf(error));
        core.recorder.record({ kind: 'exemption', ...step, date, trader });
      })
      .finally(() => writing.delete(step.id));
    writing.set(step.id, written);
    core.inBackground(written);
  };
}

/** One that cuts nothing out is a slip of the date, the time or the instrument. */
async function checkExemption(history: History, exemption: Exemption): Promise<void> {
  const { date, from, to } = exemption;
  if (from && to && from >= to)
    throw new InputError(`The exemption must start before it ends, not ${from} to ${to}`);
  const rules = await history.rulesOn(date);
  const obligations = obligationsOn(rules).filter(({ listing }) => covers(exemption, listing));
  if (obligations.length === 0)
    throw new InputError(`${exemptScope(exemption) ?? 'The firm'} has no obligation on ${date}`);
  const cuts = obligations.some(({ listing, window }) => {
    const span = exemptSpan(exemption, listing, window);
    return span.fromUs < window.toUs && span.toUs > window.fromUs;
  });
  if (!cuts) throw new InputError(`The time from ${timeWords(exemption)} is outside the window`);
}

function proposeForOutages(core: Core): void {
  const raise = exemptionRaiser(core);
  let watched: { desk: Desk; nextUs: number } | null = core.desk && { desk: core.desk, nextUs: 0 };
  const propose = (desk: Desk, dayOver: boolean): void => {
    for (const { id, exemption } of newProposals(desk, dayOver)) raise({ id, state: 'proposed', exemption });
  };
  core.recorder.recorded.on(({ kind }) => {
    if (watched && (kind === 'snapshot' || kind === 'haltEnded')) watched.nextUs = 0;
  });
  core.recorder.advanced.on((desk) => {
    if (watched && watched.desk !== desk) propose(watched.desk, true);
    if (watched?.desk !== desk) watched = { desk, nextUs: 0 };
    if (desk.state.nowUs < watched.nextUs) return;
    watched.nextUs = desk.state.nowUs + MINUTE_US;
    propose(desk, false);
  });
}

export function exemptionsFeature(core: Core, { history }: { history: History }): void {
  const { registry, recorder } = core;
  proposeForOutages(core);

  registry.act(proposeExemption, async (exemption) => {
    history.requireDate();
    await checkExemption(history, exemption);
    const id = randomUUID();
    await recordExemption(core, { id, state: 'proposed', exemption });
    await recorder.durable();
    return { id };
  });
  registry.act(moveExemption, async ({ id, date, state, note }) => {
    // The step before may still be on its way.
    await core.logWriter.idle();
    const found = core.facts.exemptionsOn(date).find(({ body }) => body.id === id)?.body;
    if (!found) throw new InputError(`There is no such exemption on ${date}`);
    if (!NEXT_STATES[found.state].includes(state))
      throw new InputError(
        `An exemption that is ${found.state} can only become ${NEXT_STATES[found.state].join(' or ')}`,
      );
    await recordExemption(core, { id, state, exemption: found.exemption, ...(note && { note }) });
    return recorder.durable();
  });
}
