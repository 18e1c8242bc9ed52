// Connecting to the firm's database from Settings.
import { awaitsDecision } from '../../../shared/audit/firm-log/provenance';
import type { Facts } from '../../../shared/audit/firm-log/facts';
import { DATABASE_SECRET, connectDatabase, disconnectDatabase } from '../../../shared/audit/people/api';
import { changedLimits } from '../../../shared/audit/records/changes';
import { InputError } from '../../../shared/base/errors';
import { counted } from '../../../shared/base/words';
import { DEFAULT_LIMITS, limitChanges } from '../../../shared/trading/risk/limit-changes';
import { keepSecret } from '../../connectivity/links/secrets';
import type { FirmDatabase } from '../../core/firm-database';
import { askAbout } from '../../core/questions';
import type { Station } from '../../core/station';
import { parseAddress } from '../../storage/database/address';
import type { Sql } from '../../storage/database/connection';
import { heldCopies } from '../../storage/database/facts';

/** The address goes into the settings and the day's record, so a password that was pasted with it comes out. */
function splitAddress(text: string): { address: string; password: string | undefined } {
  const address = text.replace(/^([^/]*\/\/[^:/@]*):[^/]*@/, '$1@');
  const { password } = parseAddress(text);
  if (parseAddress(address).password) throw new InputError('Take the password out of the address');
  return { address, password: password || undefined };
}

async function joiningWords(sql: Sql, facts: Facts): Promise<string> {
  const limits = changedLimits({}, limitChanges(facts.limits, DEFAULT_LIMITS));
  const guarded = facts
    .of('ruleChange', 'country', 'certificate', 'withdrawal')
    .filter((fact) => awaitsDecision(fact, (id) => facts.get(id)));
  // What the owner's push has brought in goes on holding.
  const held = new Set((await heldCopies(sql, guarded)).map(({ id }) => id));
  const unapproved = guarded.filter(({ id }) => !held.has(id));
  return [
    "From now on this data folder takes its rules and limits from the firm's database, even if you disconnect.",
    limits.length > 0 &&
      `Of the limits chosen here (${limits.map((it) => `${it.name}: ${it.new}`).join('; ')}), the tighter become the whole firm's at once, and the looser wait for approval.`,
    unapproved.length > 0 &&
      `${counted(unapproved.length, 'change')} of rules, certificates or imports made here will not hold until a second person approves.`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function serveConnecting({ registry, host }: Station, database: FirmDatabase): void {
  registry.act(connectDatabase, async (params, context) => {
    const { address, password: pasted } = splitAddress(params.address);
    const password = params.password || pasted;
    const doubt = await database.test(address, password, {
      read: async (sql) => (database.person ? null : { words: await joiningWords(sql, database.log.facts) }),
    });
    askAbout(context, doubt ?? null);
    if (host.secrets) await keepSecret(DATABASE_SECRET, password, host);
    await database.use(address, password);
    if (database.fault) throw new InputError(database.fault);
  });
  registry.act(disconnectDatabase, async () => {
    await database.use('');
    if (host.secrets) await keepSecret(DATABASE_SECRET, '', host);
  });
}
