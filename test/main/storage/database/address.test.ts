import { describe, expect, it } from 'vitest';
import { addressInWords, parseAddress } from '../../../../src/main/storage/database/address';
import { runCommand } from '../../../support/run-command';

describe("the database's address", () => {
  it('needs TLS off this computer, whatever it says', () => {
    for (const rest of [
      'db.example/firm',
      'db.example/firm?sslmode=prefer',
      'localhost/firm?host=db.example',
    ])
      expect(parseAddress(`postgresql://${rest}`).tls).not.toBeNull();
    for (const rest of ['localhost/firm', '127.0.0.1/firm', '[::1]/firm', 'anna@/firm?host=/run/postgresql'])
      expect(parseAddress(`postgres://${rest}`).tls).toBeNull();
    expect(() => parseAddress('postgres://127.0.0.1.example/firm?sslmode=disable')).toThrow(/needs TLS/);
    expect(() => parseAddress('postgres://db.example/firm?sslmode=no-verify')).toThrow(/not supported/);
  });

  it('keeps its password when it is given in the wrong place', async () => {
    const url = 'postgresql://trader:secret@127.0.0.1/firm';
    for (const args of [
      ['report', url],
      ['report', `--databse=${url}`],
      ['database', 'init', url, '--database', 'x'],
    ]) {
      const { status, err } = await runCommand(...args);
      expect([status, err.includes('secret')], err).toEqual([2, false]);
    }
  });

  it('is never shown with its password', () => {
    const address = parseAddress('postgres://anna:se%40cret@db.example:6543/firm');
    expect(address.password).toBe('se@cret');
    expect(addressInWords(address)).toBe('db.example:6543/firm');
    for (const password of ['12/secret', '12?secret', '12#secret', 'secret%', 'x/secret'])
      expect(() => parseAddress(`postgres://anna:${password}@db.example/firm`)).toThrow(
        /^The database's address must look like(?!.*secret)/,
      );
  });
});
