import type { SecretSource } from '../../../shared/trading/links/api';
import { InputError, messageOf } from '../../../shared/base/errors';
import type { Host } from '../../base/host';

/** The environment comes first, so that a deployment can overrule what a user once typed. */
export function findSecret(name: string, { secrets }: Host): { value: string | null; source: SecretSource } {
  const fromEnvironment = process.env[name];
  if (fromEnvironment) return { value: fromEnvironment, source: 'environment' };
  try {
    const value = secrets?.get(name) ?? null;
    return { value, source: value === null ? 'none' : 'keychain' };
  } catch (error) {
    throw new InputError(`The keychain did not give ${name}: ${messageOf(error)}`, { cause: error });
  }
}

/** Undefined leaves the secret as it is, and an empty one deletes it. */
export async function keepSecret(name: string, typed: string | undefined, { secrets }: Host): Promise<void> {
  if (typed === undefined) return;
  if (!secrets) throw new InputError('There is no keychain here: use the environment');
  await (typed ? secrets.set(name, typed) : secrets.delete(name));
}

/** A venue may repeat a password in the text with which it refuses it. */
export function withoutSecrets(text: string, secrets: readonly (string | null)[]): string {
  return secrets.reduce<string>(
    (rest, secret) => (secret ? rest.replaceAll(secret, '[password]') : rest),
    text,
  );
}
