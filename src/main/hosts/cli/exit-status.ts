/** Outside programs rely on these. 0 says that the job was done, whatever the verdict on compliance. */
export const EXIT = { notVerified: 1, badInput: 2, fault: 3, notSent: 4, shortfall: 5 } as const;
