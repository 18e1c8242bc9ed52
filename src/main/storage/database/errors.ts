// What went wrong with the database, sorted by what the caller can do about it.
import { InputError } from '../../../shared/base/errors';
import { capitalise } from '../../../shared/base/words';
import { socketWords } from '../../base/socket-words';
import { addressInWords, type DatabaseAddress } from './address';

/** It is down, busy or out of reach. The same may work later, on a new connection. */
export class DatabaseUnavailableError extends InputError {
  override readonly name = 'DatabaseUnavailableError';
}

/** It answered no: a wrong password, a missing right, or a rule of its own. `code` is the SQLSTATE. */
export class DatabaseRefusalError extends InputError {
  override readonly name = 'DatabaseRefusalError';

  constructor(
    message: string,
    readonly code: string,
  ) {
    super(message);
  }
}

export const NO_SUCH_DATABASE = '3D000';
export const NOT_ALLOWED = '42501';
/** Connection, deadlock, resources, a lock or a statement over its limit, shutdown, disk, and a read-only standby. */
const PASSING = /^(08|40|53|55P03|57|58|25006|25P03)/;
/** Bad data, a constraint, and a rule that a trigger raises. */
const BROKEN_RULE = /^(22|23|P0)/;

/** The server never repeats a password. This is for whatever the driver or the system may say. */
function withoutPassword(text: string, { password }: DatabaseAddress): string {
  return password ? text.replaceAll(password, '…') : text;
}

function socketFault(error: NodeJS.ErrnoException): string {
  if (/does not support SSL/.test(error.message)) return 'The server offers no TLS. Turn ssl on there';
  if (/CERT|UNABLE_TO_/.test(error.code ?? ''))
    return `Its certificate is not trusted (${error.message}). Check the host's name, and give the firm's authority as sslrootcert`;
  if (error.code === 'ENOENT') return 'No server has its socket there';
  if (/Connection terminated|not queryable/.test(error.message)) return 'The connection was lost';
  return socketWords(error, 'server');
}

/** A mistake in our own SQL comes back as it is, being a bug. */
export function databaseError(thrown: unknown, address: DatabaseAddress): Error {
  if (thrown instanceof InputError) return thrown;
  const error = thrown as NodeJS.ErrnoException & { severity?: string };
  const { code = '', message } = error;
  const where = `The database ${addressInWords(address)}`;
  if (error.severity === undefined)
    return new DatabaseUnavailableError(
      `${where} cannot be reached. ${withoutPassword(socketFault(error), address)}`,
    );
  if (PASSING.test(code)) return new DatabaseUnavailableError(`${where} is not available: ${message}`);
  if (code.startsWith('28')) return new DatabaseRefusalError(`${where} refused the login: ${message}`, code);
  if (code === NO_SUCH_DATABASE)
    return new DatabaseRefusalError(`${where} does not exist. "bestfive database init" creates it`, code);
  if (code === NOT_ALLOWED && message.startsWith('permission denied'))
    return new DatabaseRefusalError(`${where} does not allow this login to do that: ${message}`, code);
  if (code === NOT_ALLOWED || BROKEN_RULE.test(code))
    return new DatabaseRefusalError(capitalise(message), code);
  return error;
}
