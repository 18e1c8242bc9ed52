// The messages of the venue's services beyond the order book, each defined in its own file.

export const SERVICE_COMMANDS = [] as const;
export const SERVICE_REPORTS = [] as const;
export const SERVICE_MARKET_DATA = [] as const;
export const SERVICE_PRACTICE_CONTROLS = [] as const;
