// What a proposal would do, for the person who decides on it.
import { changeWords } from '../../compliance/rule-changes/preview';
import { limitName } from '../../trading/risk/limit-names';
import { limitWords, movesOf } from '../../trading/risk/limit-changes';
import type { Fact } from '../firm-log/fact';
import type { Facts } from '../firm-log/facts';
import { NOT_SET, type Change } from '../records/changes';
import { ruleDifferences } from '../review/rule-differences';
import { capitalise } from '../../base/words';

function withdrawalWords(gone: Fact | undefined): string {
  if (gone?.kind !== 'import') return 'Withdraw what is not on record here';
  const days = gone.from === gone.body.to ? gone.from : `${gone.from} to ${gone.body.to}`;
  return `Withdraw the import of ${gone.body.file}, for ${days}`;
}

export function proposalWords(fact: Fact, facts: Facts): string {
  switch (fact.kind) {
    case 'limits':
      return Object.entries(fact.body.changes)
        .map(([path, value]) => `${limitName(path)}: ${limitWords(value)}`)
        .join('; ');
    case 'ruleChange':
      return changeWords(fact.body.change);
    case 'country':
      return `Registered country: ${fact.body.country ?? NOT_SET}`;
    case 'certificate':
      return `Certify ${fact.body.algorithm} for Bestfive ${fact.body.version}`;
    case 'withdrawal':
      return withdrawalWords(facts.get(fact.body.fact));
    case 'override':
      return `Override once: ${fact.body.what}`;
    default:
      return `A record of ${fact.from}`;
  }
}

/** Against what is in force now, which may have moved since it was proposed. */
export function proposedChanges(fact: Fact, facts: Facts): Change[] {
  switch (fact.kind) {
    case 'limits':
      return movesOf(fact.body.changes, facts.limits).map((move) => ({
        name: move.label,
        old: limitWords(move.old),
        new: limitWords(move.new),
      }));
    case 'ruleChange':
      return ruleDifferences(facts.ruleChanges, { from: fact.from, change: fact.body.change });
    case 'country':
      return [{ name: 'Country', old: facts.country ?? NOT_SET, new: fact.body.country ?? NOT_SET }];
    case 'certificate': {
      const { algorithm, version } = fact.body;
      const has = facts.certificates.some((it) => it.algorithm === algorithm && it.version === version);
      return [{ name: algorithm, old: has ? 'certified' : 'not certified', new: 'certified' }];
    }
    case 'withdrawal':
      return [{ name: 'The import', old: 'in force', new: 'withdrawn' }];
    case 'override':
      return fact.body.limits.map((words) => ({
        name: capitalise(words),
        old: 'refused',
        new: 'passed once',
      }));
    default:
      return [];
  }
}
