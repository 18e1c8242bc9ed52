// A PostgreSQL of our own, on loopback, in a temporary folder.
import { execFile, execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { appendFileSync, chownSync, existsSync, mkdtempSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';

const DEBIAN = '/usr/lib/postgresql';

export interface ServerOptions {
  /** Turns TLS on. */
  pem?: { cert: string; key: string };
  settings?: string[];
}

function binFolder() {
  const versions = existsSync(DEBIAN) ? readdirSync(DEBIAN).sort((a, b) => Number(b) - Number(a)) : [];
  const folders = [
    ...versions.map((version) => join(DEBIAN, version, 'bin')),
    ...(process.env.PATH ?? '').split(delimiter),
  ];
  const found = folders.find((folder) => ['initdb', 'pg_ctl'].every((it) => existsSync(join(folder, it))));
  if (!found) throw new Error('initdb and pg_ctl were not found. Install PostgreSQL: apt install postgresql');
  return found;
}

/** PostgreSQL will not run as root. */
function account() {
  if (process.getuid?.() !== 0) return undefined;
  const id = (flag: string) => Number(execFileSync('id', [flag, 'postgres'], { encoding: 'utf8' }));
  return { uid: id('-u'), gid: id('-g') };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

export async function startServer({ pem, settings = [] }: ServerOptions = {}) {
  const [bin, user, port] = [binFolder(), account(), await freePort()];
  const folder = mkdtempSync(join(tmpdir(), 'bestfive-postgres-'));
  const data = join(folder, 'data');
  const own = (path: string) => user && chownSync(path, user.uid, user.gid);
  const write = (path: string, text: string) => (writeFileSync(path, text, { mode: 0o600 }), own(path));
  const run = (name: string, ...args: string[]) =>
    promisify(execFile)(join(bin, name), ['-D', data, ...args], { ...user, cwd: folder, timeout: 120_000 });
  own(folder);

  // Its input ends when this process does, however that happens, so the server cannot outlive it.
  const script = 'read -r line; "$0" -D "$1" -m immediate -t 30 stop; cd /; rm -rf "$2"';
  const keeper = spawn('sh', ['-c', script, join(bin, 'pg_ctl'), data, folder], {
    ...user,
    cwd: folder,
    detached: true,
    stdio: ['pipe', 'ignore', 'ignore'],
  });
  const gone = once(keeper, 'exit');
  const stop = async () => (keeper.stdin.end(), void (await gone));
  const start = async () => void (await run('pg_ctl', '-l', join(folder, 'log'), '-w', '-t', '90', 'start'));

  const password = randomBytes(12).toString('hex');
  try {
    write(join(folder, 'password'), password);
    const login = ['-U', 'postgres', '-A', 'scram-sha-256', `--pwfile=${join(folder, 'password')}`];
    await run('initdb', ...login, '-E', 'UTF8', '--no-locale', '--no-sync');
    if (pem) write(join(data, 'server.crt'), pem.cert);
    if (pem) write(join(data, 'server.key'), pem.key);
    const listening = ["listen_addresses = '127.0.0.1'", `port = ${port}`, "unix_socket_directories = ''"];
    // A killed server loses nothing without fsync. Only a failing machine would.
    const lines = [...listening, 'fsync = off', `ssl = ${pem ? 'on' : 'off'}`, ...settings];
    appendFileSync(join(data, 'postgresql.conf'), `${lines.join('\n')}\n`);
    await start();
  } catch (error) {
    await stop();
    throw error;
  }
  return {
    /** Of the superuser. */
    url: `postgresql://postgres:${password}@127.0.0.1:${port}/postgres`,
    /** As a crash does: no goodbye, and recovery at the next start. */
    kill: async () => void (await run('pg_ctl', '-m', 'immediate', '-w', 'stop')),
    start,
    stop,
  };
}
