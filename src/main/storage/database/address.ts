// A PostgreSQL URL, read strictly. No message here repeats it, since it may hold a password.
import { InputError } from '../../../shared/base/errors';
import { shown } from '../../../shared/base/words';
import { isLoopback, type CertificateFiles } from '../../base/tls';

export interface DatabaseAddress {
  /** A name, an IP address, or the folder of a Unix socket. */
  host: string;
  port: number;
  database: string;
  /** Empty where PGUSER or the system account names it. */
  user: string;
  password: string;
  /** Null only on this computer. The server's certificate and name are always checked. */
  tls: CertificateFiles | null;
}

const DEFAULT_PORT = 5432;
const EXAMPLE = 'postgresql://LOGIN@HOST:5432/DATABASE';
const TLS_MODES = ['require', 'verify-ca', 'verify-full'];
const PLAIN_MODES = ['disable', 'allow', 'prefer'];
const PARAMETERS = ['host', 'port', 'user', 'password', 'sslmode', 'sslrootcert', 'sslcert', 'sslkey'];

function malformed(): InputError {
  return new InputError(
    `The database's address must look like ${EXAMPLE}. In a password, write @ as %40, / as %2F, ? as %3F, # as %23 and % as %25`,
  );
}

function partsOf(text: string): Record<string, string | undefined> {
  // With a Unix socket the host may be empty, which the URL standard allows only without a login.
  const written = text.trim().replace(/^([^/]*\/\/[^/]*@)\//, '$1localhost/');
  if (!/^postgres(ql)?:\/\//i.test(written)) throw malformed();
  try {
    const url = new URL(written);
    // An unescaped character has cut the password short, so the rest of it would be shown as a name.
    if (url.hash || url.pathname.includes('@') || url.search.includes('@')) throw malformed();
    const given = Object.fromEntries(url.searchParams);
    if (Object.keys(given).some((name) => !PARAMETERS.includes(name)))
      throw new InputError(`After its "?", the database's address may give only ${PARAMETERS.join(', ')}`);
    return {
      host: decodeURIComponent(url.hostname).replace(/^\[(.*)\]$/, '$1'),
      port: url.port,
      user: decodeURIComponent(url.username),
      password: decodeURIComponent(url.password),
      ...given,
      database: decodeURIComponent(url.pathname.slice(1)),
    };
  } catch (error) {
    // The parser's own error carries the whole address.
    throw error instanceof InputError ? error : malformed();
  }
}

function usesTls(host: string, sslmode: string | undefined, files: CertificateFiles): boolean {
  if (sslmode !== undefined && ![...TLS_MODES, ...PLAIN_MODES].includes(sslmode))
    throw new InputError(`sslmode ${shown(sslmode)} is not supported. Use verify-full, or leave it out`);
  if (host.startsWith('/')) return false;
  if (sslmode === 'disable') {
    if (isLoopback(host)) return false;
    throw new InputError(
      `${host} is not this computer, so the connection needs TLS. Take sslmode=disable out of the address`,
    );
  }
  return !isLoopback(host) || TLS_MODES.includes(sslmode ?? '') || Object.values(files).some(Boolean);
}

export function parseAddress(text: string): DatabaseAddress {
  const { user = '', password = '', database, sslmode, ...parts } = partsOf(text);
  if (!database) throw new InputError(`The address names no database. It must look like ${EXAMPLE}`);
  const host = parts.host || 'localhost';
  const port = Number(parts.port || DEFAULT_PORT);
  if (!Number.isInteger(port) || port < 1 || port > 65_535)
    throw new InputError("The database's port must be a number from 1 to 65535");
  const { sslrootcert: authorityFile = '', sslcert: certificateFile = '', sslkey: keyFile = '' } = parts;
  const files = { authorityFile, certificateFile, keyFile };
  return { host, port, database, user, password, tls: usesTls(host, sslmode, files) ? files : null };
}

/** For messages and reports: no login, and no password. */
export function addressInWords({ host, port, database }: DatabaseAddress): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}/${database}`;
}
