import type { ReactNode } from 'react';
import type { LinksView } from '../../../../shared/trading/links/api';
import { SecretField } from '../../../ui';

export interface Secrets {
  links: LinksView;
  /** What has been typed, by name. */
  typed: Record<string, string>;
  onType(name: string, value: string): void;
}

export function PasswordField({ name, secrets }: { name: string; secrets: Secrets }): ReactNode {
  const { links, typed, onType } = secrets;
  return (
    <SecretField
      name={name}
      source={links.secrets[name] ?? 'none'}
      hasKeychain={links.hasKeychain}
      value={typed[name] ?? ''}
      onChange={(value) => onType(name, value)}
    />
  );
}
