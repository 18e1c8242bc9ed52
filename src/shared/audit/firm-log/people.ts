// Who may do what in a firm with a database. The database enforces it; the terminal only says so sooner.
export const FIRM_ROLES = ['trader', 'risk', 'compliance', 'supervisor'] as const;
export type FirmRole = (typeof FIRM_ROLES)[number];

export interface Person {
  login: string;
  roles: FirmRole[];
}

export const TRADING_ROLES: readonly FirmRole[] = ['trader', 'supervisor'];

export function hasRole({ roles }: Person, wanted: readonly FirmRole[]): boolean {
  return wanted.some((role) => roles.includes(role));
}

/** In the database's own words. Null where the person has one of the roles. */
export function roleFault(person: Person, wanted: readonly FirmRole[], deed: string): string | null {
  if (hasRole(person, wanted)) return null;
  return `Only the role ${wanted.join(' or ')} may ${deed}, and ${person.login} does not have it`;
}
