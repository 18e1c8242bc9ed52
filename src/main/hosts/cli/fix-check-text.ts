import { formatDuration } from '../../../shared/market/time';
import type { TagMap } from '../../../shared/protocol/fix/dialect';
import type { CheckedField, CheckedType, FixCheck } from '../../compliance/evaluate/fix-check';
import type { ProposedProfile } from '../../compliance/evaluate/fix-profile';
import { textTable, wrap, type TextColumn } from './text-table';

const USES = { figures: 'read', link: 'read on a live link' };
const SETTINGS: Record<keyof TagMap, string> = {
  trader: 'Trader',
  algorithm: 'Algorithm',
  marketMaking: 'Market making',
  instrument: 'Instrument',
  instrumentCodes: 'Instrument codes',
  sizeUnit: 'Sizes',
  yieldUnit: 'Yields',
};

const TYPE_COLUMNS: TextColumn<CheckedType>[] = [
  { title: '35', cell: ({ type }) => type },
  { title: 'Message', cell: ({ name }) => name ?? '' },
  { title: 'Count', right: true, cell: ({ count }) => count.toLocaleString('en') },
  { title: 'Use', cell: ({ use }) => (use ? USES[use] : 'passed over') },
];
const FIGURE_COLUMNS: TextColumn<FixCheck['figures'][0]>[] = [
  { title: 'Date', cell: ({ date }) => date },
  { title: 'ISIN', cell: ({ isin }) => isin },
  { title: 'Quoted', right: true, cell: (day) => formatDuration(day.quotedSeconds) },
  { title: 'Undetermined', right: true, cell: (day) => formatDuration(day.undeterminedSeconds) },
];

function named({ tag, name }: CheckedField): string {
  return name ? `${name} (${tag})` : String(tag);
}

function bullet(text: string): string {
  return wrap(`- ${text}`);
}

function fieldLines({ type, name, use, fields }: CheckedType): string[] {
  if (!use) return [];
  const [read, passed] = [true, false].map((it) => fields.filter((field) => field.read === it));
  return [
    wrap(`${name ?? type}: read ${read?.map(({ tag }) => tag).join(' ')}`, '    '),
    ...(passed?.length ? [`  ${wrap(`passed over ${passed.map(named).join(', ')}`, '    ')}`] : []),
  ];
}

function effectLines({ messages, findings, notes }: FixCheck): string[] {
  const risks = messages.flatMap(({ type, risk, fields }) => [
    ...(risk ? [`35=${type} is passed over; ${risk}.`] : []),
    ...fields.flatMap((field) =>
      field.risk ? [`${named(field)} in 35=${type} is passed over; ${field.risk}.`] : [],
    ),
  ]);
  const found = findings.map(
    ({ file, words, firstLine }) => `${file}: ${words}${firstLine ? `, first on line ${firstLine}` : ''}.`,
  );
  return [...found, ...risks, ...notes, 'Nothing else that was passed over bears on the figures.'].map(
    bullet,
  );
}

function profileLines({ sessions, massQuotes, tags, reasons }: ProposedProfile): string[] {
  const keys = (Object.keys(SETTINGS) as (keyof TagMap)[]).filter((key) => reasons[key]);
  const valueOf = (value: TagMap[keyof TagMap]): string =>
    typeof value === 'string' ? value || 'none' : `${Object.keys(value).length} (see --json)`;
  const columns: TextColumn<keyof TagMap>[] = [
    { title: 'Setting', cell: (key) => SETTINGS[key] },
    { title: 'Value', cell: (key) => valueOf(tags[key]) },
    { title: 'Why', cell: (key) => reasons[key] ?? '' },
  ];
  return [
    ...sessions.map(({ senderCompId, targetCompId, version, listsQuotes, listsTrades }) =>
      [
        `Session ${senderCompId} to ${targetCompId}`,
        version,
        listsQuotes && 'lists quotes',
        listsTrades && 'lists trades',
        massQuotes && 'mass quotes',
      ]
        .filter(Boolean)
        .join(', '),
    ),
    textTable(columns, keys),
    'The figures above do not use this proposal. To try it, save the output of --json and give that to --fix-tags.',
  ];
}

export function formatFixCheck(check: FixCheck): string {
  const { messages, faults, faultCount, figures } = check;
  const more = faultCount > faults.length ? [`and ${faultCount - faults.length} more`] : [];
  const sections: [title: string, lines: string[]][] = [
    ['Messages', [textTable(TYPE_COLUMNS, messages)]],
    ['Fields', messages.flatMap(fieldLines)],
    ['Not understood, and left out of the figures below', [...faults, ...more].map(bullet)],
    ['Effect on the figures', effectLines(check)],
    ['Figures', [figures.length > 0 ? textTable(FIGURE_COLUMNS, figures) : 'No time counts as quoted.']],
    ['Proposed profile', profileLines(check.profile)],
  ];
  return sections
    .flatMap(([title, lines]) => (lines.length > 0 ? [[title, ...lines].join('\n')] : []))
    .join('\n\n');
}
