import type { ReactNode } from 'react';
import type { LinksView } from '../../../../shared/trading/links/api';
import { TextField } from '../../../ui';

export interface Secrets {
  links: LinksView;
  /** What has been typed, by name. It is sent once, and never comes back. */
  typed: Record<string, string>;
  onType(name: string, value: string): void;
}

export function SecretField({ name, secrets }: { name: string; secrets: Secrets }): ReactNode {
  const { links, typed, onType } = secrets;
  const source = links.secrets[name] ?? 'none';
  if (links.hasKeychain && source !== 'environment') {
    const hint =
      source === 'keychain'
        ? 'Kept in the keychain. Type to replace it.'
        : `Goes to the keychain, or set ${name}`;
    return (
      <TextField
        label="Password"
        type="password"
        hint={hint}
        value={typed[name] ?? ''}
        onChange={(value) => onType(name, value)}
      />
    );
  }
  return (
    <p className="muted">
      {source === 'environment' ? 'The password comes from ' : 'For a password, start Bestfive with '}
      <code className="mono">{name}</code> in the environment.
    </p>
  );
}
