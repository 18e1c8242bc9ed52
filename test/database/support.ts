import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { escapeIdentifier } from 'pg';
import { inject, onTestFinished } from 'vitest';
import { parseAddress } from '../../src/main/storage/database/address';
import { Connection, type Sql, type WaitLimits } from '../../src/main/storage/database/connection';
import { initDatabase, type Role } from '../../src/main/storage/database/schema';
import type { Mode } from '../../src/shared/desk/events';
import { startServer, type ServerOptions } from './server';
import { FACT_HEADER, heldFact, type FactRow } from '../../src/main/storage/database/facts';

export function urlWith(url: string, parts: Partial<URL>) {
  return Object.assign(new URL(url), parts).href;
}

/** It is closed when the test ends. */
export async function connectTo(url: string, limits?: Partial<WaitLimits>) {
  const connection = await Connection.open(parseAddress(url), limits);
  onTestFinished(() => connection.close());
  return connection;
}

/** On a connection of its own, as psql would. */
export async function query<Row = Record<string, unknown>>(url: string, text: string, values?: unknown[]) {
  const connection = await Connection.open(parseAddress(url));
  try {
    return await connection.query<Row>(text, values);
  } finally {
    await connection.close();
  }
}

export async function heldFacts(sql: Sql) {
  return (await sql.query<FactRow>(`SELECT ${FACT_HEADER}, body FROM bestfive.facts ORDER BY position`)).map(
    heldFact,
  );
}

/** For a test that kills its server, or needs TLS. */
export async function ownServer(options?: ServerOptions) {
  const server = await startServer(options);
  onTestFinished(server.stop);
  return server;
}

/** The address of a database that does not exist yet. It goes when the test ends, with its logins. */
export function emptyDatabase(serverUrl = inject('serverUrl')) {
  const name = `firm_${randomBytes(6).toString('hex')}`;
  const url = urlWith(serverUrl, { pathname: name });
  const logins: string[] = [];
  if (serverUrl === inject('serverUrl'))
    onTestFinished(async () => {
      await query(serverUrl, `DROP DATABASE IF EXISTS ${name} WITH (FORCE)`);
      for (const login of logins) await query(serverUrl, `DROP ROLE ${login}`);
    });
  return {
    /** Of its owner, a superuser. */
    url,
    /** Makes a login, and returns its address. */
    async login(username: string, ...roles: (Role | 'member')[]) {
      const password = randomBytes(12).toString('hex');
      const groups = roles.length > 0 ? `IN ROLE ${roles.map((role) => `bestfive_${role}`).join(', ')}` : '';
      await query(
        serverUrl,
        `CREATE ROLE ${escapeIdentifier(username)} LOGIN PASSWORD '${password}' ${groups}`,
      );
      logins.push(escapeIdentifier(username));
      return urlWith(url, { username, password });
    },
  };
}

export async function freshDatabase(mode: Mode = 'practice', serverUrl?: string) {
  const database = emptyDatabase(serverUrl);
  await initDatabase(parseAddress(database.url), mode);
  return database;
}

/** Stands between a client and the server, so that a test can hang or cut the line at a chosen moment. */
export async function relayTo(url: string) {
  const sockets = new Set<Socket>();
  const state = { hung: false, hangsAt: null as RegExp | null, onHang: () => {} };
  const cut = () => sockets.forEach((socket) => socket.destroy());
  const server = createServer((client) => {
    const upstream = connect(Number(new URL(url).port), '127.0.0.1');
    for (const socket of [client, upstream]) {
      sockets.add(socket.setNoDelay());
      socket.on('error', () => socket.destroy());
      socket.on('close', () => state.hung || (client.destroy(), upstream.destroy()));
    }
    upstream.on('data', (data) => state.hung || client.write(data));
    client.on('data', (data) => {
      if (state.hung) return;
      upstream.write(data);
      state.hung = state.hangsAt?.test(data.toString('latin1')) ?? false;
      if (state.hung) state.onHang();
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => (cut(), void server.close()));
  return {
    url: urlWith(url, { port: String((server.address() as AddressInfo).port) }),
    hang: () => void (state.hung = true),
    /** The server gets the first statement that matches, and from then on nothing passes either way. */
    hangAfter: (statement: RegExp) =>
      new Promise<void>((resolve) => Object.assign(state, { hangsAt: statement, onHang: resolve })),
    /** Cuts the connections that there are, and lets new ones through. */
    mend: () => (Object.assign(state, { hung: false, hangsAt: null }), cut()),
  };
}
