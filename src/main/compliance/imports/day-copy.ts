// Repeats an import in the day's file, from which the figures are read.
import type { Facts } from '../../../shared/audit/firm-log/facts';
import type { Core } from '../../core/core';
import { recordExemption } from '../exemptions/exemptions';

export async function copyToDay(core: Core, facts: Facts, importId: string): Promise<void> {
  const { recorder, trader } = core;
  for (const fact of facts.all.filter(({ partOf }) => partOf === importId)) {
    const about = { date: fact.from, file: facts.fileOf(fact), trader };
    if (fact.kind === 'venueReport') recorder.record({ kind: 'reportImported', ...about, ...fact.body });
    if (fact.kind === 'peers') recorder.record({ kind: 'peersImported', ...about, ...fact.body });
    if (fact.kind === 'exemption')
      recordExemption(core, fact.body.id, fact.body.state, fact.body.exemption, fact.body.note);
    if (fact.kind === 'quotes') {
      const rules = core.rulesFor(fact.from, []);
      recorder.record({ kind: 'logImported', id: fact.from, ...about, ...fact.body, rules });
    }
    await recorder.caughtUp();
  }
  await recorder.durable();
}
