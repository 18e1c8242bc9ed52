export const EXPORT_TITLES = {
  quotes: 'Quote log',
  orders: 'Order records',
  trades: 'Trade records',
  'venue-report': "The venue's reports",
  peers: "Other makers' spreads",
  exemptions: 'Accepted exemptions',
  controls: 'Control events',
  'mark-outs': 'Mark-outs',
  costs: 'Costs of the obligations',
  'market-data': 'Market data',
} as const;
export type ExportName = keyof typeof EXPORT_TITLES;
export const EXPORT_NAMES = Object.keys(EXPORT_TITLES) as [ExportName, ...ExportName[]];

export const REPORT_FORMATS = ['pdf', 'xlsx', 'csv'] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

export const EXTRACT_FORMATS = ['pdf', 'xlsx'] as const;
