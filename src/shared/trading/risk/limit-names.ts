// What each limit is called, in the form that sets it and in the record of its changes.
export const CURRENCY_LIMITS = [
  ['maxSize', 'Size of an order or a side', 'million'],
  ['maxValue', 'Value of an order or a side', 'million'],
  ['maxPosition', 'Net position in a bond', 'million'],
  ['maxBondDv01', 'DV01 of a bond', 'per bp'],
  ['maxTotalDv01', 'Net DV01 of the currency', 'per bp'],
] as const;

export const DESK_LIMITS = {
  collarBp: 'Collar, bp through the mid',
  collarPoints: 'Collar, in price',
  messagesPerSecond: 'Messages a second',
  fillsPerInstrument: 'Fills in one instrument',
  fillsPerDesk: 'Fills on the whole desk',
  fillSeconds: 'Within, seconds',
  overrideNeeds: 'An override needs',
};

/** Of a path such as `EUR.maxSize`, with its unit. */
export function limitName(path: string): string {
  const [name = '', inner] = path.split('.');
  if (name === 'positionByIsin') return `Net position in ${inner}, million`;
  const [, title, unit] = CURRENCY_LIMITS.find(([key]) => key === inner) ?? [];
  if (title) return `${title}, ${unit === 'million' ? `million ${name}` : `${name} ${unit}`}`;
  // Away from the form's heading, its label says too little.
  if (name === 'fillSeconds') return 'Seconds within which fills are counted';
  return DESK_LIMITS[name as keyof typeof DESK_LIMITS] ?? path;
}
