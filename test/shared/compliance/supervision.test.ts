import { expect, test } from 'vitest';
import { SILENT_AFTER_MS } from '../../../src/shared/compliance/supervision/api';
import type { InstrumentStatus, WorkstationStatus } from '../../../src/shared/compliance/supervision/status';
import { firmView, type Reported } from '../../../src/shared/compliance/supervision/view';

const STATUS: WorkstationStatus = {
  ...{ trader: 'TRD1', connection: 'Gateway', canPull: true, liveQuotes: { own: 1, firm: 2 }, alerts: [] },
  link: { state: 'up', reason: '' },
  recording: { state: 'recording', reason: '' },
};

function bond(isin: string, quotedUs: number): InstrumentStatus {
  return {
    ...{
      isin,
      description: isin,
      group: 'OLO',
      scheme: 'Strategy',
      partial: false,
      nextStep: '',
      basis: 'exact',
    },
    ...{ quotedUs, countedUs: quotedUs, requiredUs: 10, unobservedUs: 0 },
    state: quotedUs > 0 ? 'onCourse' : 'lost',
    counting: quotedUs > 0 ? { answer: 'yes', label: 'Counts' } : { answer: 'no', label: 'No quote' },
  };
}

function workstation(id: string, more: Partial<Reported> = {}, ...instruments: InstrumentStatus[]): Reported {
  const obligations = { date: '2022-03-15', instruments };
  return {
    id,
    name: 'pc',
    login: id,
    closed: false,
    ageMs: 0,
    status: STATUS,
    obligations,
    answer: null,
    ...more,
  };
}

test('each instrument is as the workstation that saw the most of it has it', () => {
  const workstations = [
    workstation('a', {}, bond('X', 5), bond('Y', 0), bond('Z', 0)),
    workstation('b', {}, bond('X', 0), bond('Y', 7), bond('Z', 0)),
    workstation('yesterday', { obligations: { date: '2022-03-14', instruments: [bond('Z', 9)] } }),
    workstation('practising', { status: { ...STATUS, connection: null } }, bond('Z', 9)),
  ];
  const view = firmView({ workstations, pull: null }, 0);
  expect(view.instruments.map(({ isin, state, seenBy }) => `${isin} ${state} ${seenBy}`)).toEqual([
    'Z lost a at pc',
    'X onCourse a at pc',
    'Y onCourse b at pc',
  ]);
  expect(view.groups).toEqual([
    { group: 'OLO', instruments: 3, countingNow: 2, stale: 0, states: { lost: 1, onCourse: 2 } },
  ]);
});

test.each<[string, Partial<Reported>, number]>([
  ['is silent', { ageMs: SILENT_AFTER_MS }, 0],
  ['has closed', { closed: true }, 0],
  ['has lost the venue', { status: { ...STATUS, link: { state: 'down', reason: '' } } }, 0],
  ['was read long ago', {}, SILENT_AFTER_MS],
])('no quote is said to count on the word of a workstation that %s', (_, more, sinceMs) => {
  const view = firmView({ workstations: [workstation('a', more, bond('X', 5))], pull: null }, sinceMs);
  expect(view.instruments).toMatchObject([{ stale: true, counting: { answer: 'unknown' } }]);
  expect(view.groups).toMatchObject([{ countingNow: 0, stale: 1 }]);
});

test('an alert that two workstations raised is listed once, and a closed one has none', () => {
  const status = { ...STATUS, alerts: [{ title: 'Quote gone: X', atUs: 1 }] };
  const workstations = ['a', 'b', 'c'].map((id) => workstation(id, { status, closed: id === 'c' }));
  expect(firmView({ workstations, pull: null }, 0).alerts).toEqual([
    { title: 'Quote gone: X', atUs: 1, workstations: ['a at pc', 'b at pc'], stale: false },
  ]);
});

test("only the venue's answer confirms a pull", () => {
  const [silent, answer] = [{ ageMs: SILENT_AFTER_MS }, { quotes: 0, words: '' }];
  const workstations = [
    workstation('done', { ...silent, answer: { state: 'confirmed', quotes: 3, words: '' } }),
    workstation('sent', { answer: { ...answer, state: 'sent' } }),
    workstation('sentThenDied', { ...silent, answer: { ...answer, state: 'sent' } }),
    workstation('slow'),
    workstation('gone', silent),
    workstation('watcher', { ...silent, status: { ...STATUS, canPull: false } }),
    workstation('home', { closed: true }),
  ];
  const running = workstations.filter(({ closed }) => !closed).map(({ id }) => id);
  const after = (sinceMs: number) => {
    const view = firmView(
      { workstations, pull: { by: 's', atUs: 0, leftMs: 1000, workstations: running } },
      sinceMs,
    );
    return {
      ...view.pull,
      ...Object.fromEntries(view.workstations.map(({ id, pull }) => [id, pull?.outcome])),
    };
  };
  expect(after(0)).toMatchObject({
    ...{ done: 'confirmed', sent: 'sent', sentThenDied: 'unreached', slow: 'asked', gone: 'unreached' },
    ...{ watcher: 'cannot', home: 'notRunning', confirmed: 1, unconfirmed: 4, quotes: 3, secondsLeft: 1 },
  });
  expect(after(1000)).toMatchObject({ slow: 'lapsed', gone: 'lapsed', unconfirmed: 4, secondsLeft: 0 });
});
