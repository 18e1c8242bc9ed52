import { randomUUID } from 'node:crypto';
import type { Body } from '../../src/shared/audit/firm-log/fact';
import type { FirmRole } from '../../src/shared/audit/firm-log/people';
import { connectTo, freshDatabase } from './support';
import { expect } from 'vitest';
import type { FirmDatabase } from '../../src/main/core/firm-database';
import type { RigOptions } from '../../src/main/hosts/practice/rig';
import { LIVE_FEATURES, type Feature } from '../../src/main/hosts/wiring/features';
import { connectDatabase, decideProposal, proposalsTopic } from '../../src/shared/audit/people/api';
import { saveSetting } from '../../src/shared/protocol/setting';
import type { Limits } from '../../src/shared/trading/risk/limits';
import { present } from '../support/present';
import { emptyMarket, OLO, showMarket } from '../support/quoting';
import { personAt, windowOn } from '../support/window';

export const DAY = '2022-03-15';
export const PASS_MARK: Body<'ruleChange'> = {
  change: { type: 'passMark', group: 'BE-OLO', passMark: '0.5' },
  reason: 'A letter from the agency',
};
export const SIGN_OFF: Body<'review'> = {
  act: { kind: 'signOff', text: '', heads: [], basis: 'b' },
  keys: [],
};

/** Test logins: two traders, two of risk, compliance, a supervisor, and one who both trades and signs off. */
export async function firmOfPeople(serverUrl?: string) {
  const database = await freshDatabase('practice', serverUrl);
  async function person(login: string, ...roles: FirmRole[]) {
    const url = await database.login(login, ...roles);
    const sql = await connectTo(url);
    return {
      url,
      sql,
      /** As with psql. Returns the id. */
      async record(kind: string, body: object, header: Record<string, string | number> = {}) {
        const { id = randomUUID(), author = login, order = 1000, from = DAY, partOf = null } = header;
        await sql.query(
          `INSERT INTO bestfive.facts (id, kind, version, author, recorded_us, venue_us, merge_order, holds_from, part_of, body)
           VALUES ($1, $2, 2, $3, 1000, 1000, $4, $5, $6, $7)`,
          [id, kind, author, order, from, partOf, JSON.stringify(body)],
        );
        return String(id);
      },
      decide: (id: string, approve = true, note = '') =>
        sql.query('SELECT bestfive.decide($1, $2, $3)', [id, approve, note]),
    };
  }
  const tom = await person('tom', 'trader');
  return {
    database,
    tom,
    tina: await person('tina', 'trader'),
    rita: await person('rita', 'risk'),
    ravi: await person('ravi', 'risk'),
    cleo: await person('cleo', 'compliance'),
    sam: await person('sam', 'supervisor'),
    both: await person('both', 'trader', 'compliance'),
    limit: async (path = 'EUR.maxSize') =>
      (await tom.sql.query('SELECT value FROM bestfive.limits WHERE path = $1', [path]))[0]?.value,
  };
}

/** A terminal on an open market of its own. With `url`, it is connected. */
export async function terminalOf(url?: string, options: Partial<RigOptions> = {}) {
  const held: { database?: FirmDatabase } = {};
  const features: Feature[] = [...LIVE_FEATURES, (_, { database }) => void (held.database = database)];
  const rig = await emptyMarket([OLO], { features, ...options });
  await showMarket(rig, '95.00', '95.20');
  const window = () => personAt(rig);
  const terminal = {
    rig,
    window,
    get database() {
      return present(held.database);
    },
    get limits() {
      return rig.core.facts.limits;
    },
    connect: (address: string) => rig.call(connectDatabase, { address }),
    async sync() {
      await terminal.database.sync();
      await rig.settle();
    },
    proposals: () => present(rig.view(proposalsTopic)),
    /** On the one proposal that waits. */
    async decide(approve = true, note = '') {
      await terminal.sync();
      const waiting = terminal.proposals().filter(({ state }) => state === 'waiting');
      expect(waiting).toHaveLength(1);
      await rig.call(decideProposal, { id: present(waiting[0]).id, approve, note });
    },
    /** As a program would, with a reason in the call. */
    async saveLimits(
      { EUR, ...rest }: Partial<Omit<Limits, 'EUR'>> & { EUR?: Partial<Limits['EUR']> },
      reason?: string,
    ) {
      const value = { ...terminal.limits, ...rest, EUR: { ...terminal.limits.EUR, ...EUR } };
      return windowOn(rig).answerTo(saveSetting, { name: 'limits', value }, { reason, confirmed: true });
    },
  };
  if (url) await terminal.connect(url);
  return terminal;
}
