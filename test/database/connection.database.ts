import { describe, expect, inject, it } from 'vitest';
import { DatabaseRefusalError, DatabaseUnavailableError } from '../../src/main/storage/database/errors';
import { certificateIn } from '../support/certificates';
import { tempDir } from '../support/temp-dir';
import { connectTo, ownServer, query, relayTo, urlWith } from './support';

const server = inject('serverUrl');

describe('a connection', () => {
  it('names a wrong password as the cause, without repeating it', async () => {
    const error = await connectTo(urlWith(server, { password: 'hunter2' })).catch((it) => it);
    expect(error).toBeInstanceOf(DatabaseRefusalError);
    expect(error.message).toMatch(/refused the login: password authentication failed/);
    expect(error.stack).not.toContain('hunter2');
    await expect(connectTo(urlWith(server, { password: '' }))).rejects.toThrow(
      /wants a password for postgres/,
    );
  });

  it('gives up on a server that hangs, when connecting and later', async () => {
    const relay = await relayTo(server);
    const connection = await connectTo(relay.url, { statementMs: 100 });
    relay.hang();
    await expect(connection.transaction((sql) => sql.query('SELECT'))).rejects.toThrow(/did not answer/);
    expect(connection.isOpen).toBe(false);
    await expect(connectTo(relay.url, { connectMs: 100 })).rejects.toThrow(/did not answer/);
  });

  it('keeps other calls out of a transaction that is rolled back', async () => {
    const connection = await connectTo(server);
    await connection.query('CREATE TEMP TABLE seen (who text)');
    const failing = connection.transaction(async (sql) => {
      await sql.query("INSERT INTO seen VALUES ('inside')");
      await sql.query('SELECT 1 / 0');
    });
    await Promise.allSettled([failing, connection.query("INSERT INTO seen VALUES ('outside')")]);
    expect(await connection.query('SELECT who FROM seen')).toEqual([{ who: 'outside' }]);
  });

  it("checks the server's certificate and its name, and never falls back to plain text", async () => {
    const folder = tempDir();
    const [own, other] = [certificateIn(folder, 'own'), certificateIn(folder, 'other')];
    const secure = await ownServer({ pem: own.pem });
    const trusting = urlWith(secure.url, { search: `sslrootcert=${own.certFile}` });
    const encrypted = 'SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()';
    expect(await query(trusting, encrypted)).toEqual([{ ssl: true }]);
    for (const url of [
      urlWith(secure.url, { search: 'sslmode=require' }),
      urlWith(secure.url, { search: `sslrootcert=${other.certFile}` }),
      urlWith(trusting, { hostname: 'localhost' }),
    ])
      await expect(connectTo(url)).rejects.toThrow(/certificate is not trusted/);
    await expect(connectTo(urlWith(server, { search: 'sslmode=require' }))).rejects.toThrow(/offers no TLS/);

    const connection = await connectTo(trusting);
    await secure.kill();
    await expect(connection.query('SELECT')).rejects.toThrow(DatabaseUnavailableError);
  });
});
