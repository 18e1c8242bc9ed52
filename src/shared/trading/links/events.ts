/** `offsetMs` is how far this workstation's clock is ahead of the venue's, or how far it jumped. */
export type LinkEvent = { kind: 'clockDrift'; how: 'offset' | 'jump'; offsetMs: number };
