import type { ReactNode } from 'react';
import type { SecretSource } from '../../shared/trading/links/api';
import { TextField } from './fields';

interface Props {
  /** Of the environment variable. */
  name: string;
  label?: string;
  source: SecretSource;
  hasKeychain: boolean;
  /** What has been typed. It is sent once, and never comes back. */
  value: string;
  onChange(value: string): void;
}

export function SecretField({ name, label = 'Password', source, hasKeychain, ...typed }: Props): ReactNode {
  if (hasKeychain && source !== 'environment') {
    const hint =
      source === 'keychain'
        ? 'Kept in the keychain. Type to replace it.'
        : `Goes to the keychain, or set ${name}`;
    return <TextField label={label} type="password" hint={hint} {...typed} />;
  }
  const what = label.toLowerCase();
  return (
    <p className="muted">
      {source === 'environment' ? `The ${what} comes from ` : `For a ${what}, start Bestfive with `}
      <code className="mono">{name}</code> in the environment.
    </p>
  );
}
