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
