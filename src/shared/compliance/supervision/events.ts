/** Follows the pull that a supervisor ordered. `pull` is its number in the firm's database. */
export type SupervisionEvent = { kind: 'supervisorPull'; pull: number; supervisor: string };
