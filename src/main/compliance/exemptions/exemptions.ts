import { randomUUID } from 'node:crypto';
import { moveExemption, proposeExemption } from '../../../shared/compliance/standings/api';
import type { Desk } from '../../../shared/desk/desk';
import type { ExemptionState } from '../../../shared/desk/events';
import { InputError } from '../../../shared/base/errors';
import { MINUTE_US } from '../../../shared/market/time';
import { covers, exemptSpan, exemptScope, type Exemption } from '../../../shared/obligations/exemption';
import { obligationsOn } from '../../../shared/obligations/obligation';
import { exemptionCases, NEXT_STATES, timeWords } from '../../../shared/compliance/exemptions/exemptions';
import { newProposals } from '../../../shared/compliance/exemptions/outages';
import type { Core } from '../../core/core';
import type { History } from '../history/history';

export function recordExemption(
  core: Core,
  id: string,
  state: ExemptionState,
  exemption: Exemption,
  note = '',
): void {
  const { recorder, trader } = core;
  const { date } = exemption;
  recorder.record({ kind: 'exemption', id, date, state, exemption, trader });
  if (note) recorder.record({ kind: 'exemptionNote', id, date, state, text: note, trader });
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
  const cuts = obligations.some(({ window }) => {
    const span = exemptSpan(exemption, window);
    return span.fromUs < window.toUs && span.toUs > window.fromUs;
  });
  if (!cuts) throw new InputError(`The time from ${timeWords(exemption)} is outside the window`);
}

function proposeForOutages(core: Core, history: History): void {
  let watched: { desk: Desk; nextUs: number } | null = core.desk && { desk: core.desk, nextUs: 0 };
  const propose = (desk: Desk, dayOver: boolean): void => {
    const known = new Set(history.factsOf('exemption').map(({ id }) => id));
    for (const { id, exemption } of newProposals(desk, dayOver))
      if (!known.has(id)) recordExemption(core, id, 'proposed', exemption);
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
  proposeForOutages(core, history);

  // A day's fold sees only its own file, so what was agreed beforehand is recorded in it again.
  recorder.recorded.on((event) => {
    if (event.kind !== 'dayOpened') return;
    const known = exemptionCases(history.factsOf('exemption')).filter(
      (it) => it.exemption.date === event.rules.date,
    );
    for (const { id, state, exemption } of known) recordExemption(core, id, state, exemption);
  });

  registry.act(proposeExemption, async (exemption) => {
    history.requireDate();
    await checkExemption(history, exemption);
    const id = randomUUID();
    recordExemption(core, id, 'proposed', exemption);
    await recorder.durable();
    return { id };
  });
  registry.act(moveExemption, ({ id, date, state, note }) => {
    const found = exemptionCases(history.factsOf('exemption')).find(
      (it) => it.id === id && it.exemption.date === date,
    );
    if (!found) throw new InputError(`There is no such exemption on ${date}`);
    if (!NEXT_STATES[found.state].includes(state))
      throw new InputError(
        `An exemption that is ${found.state} can only become ${NEXT_STATES[found.state].join(' or ')}`,
      );
    recordExemption(core, id, state, found.exemption, note);
    return recorder.durable();
  });
}
