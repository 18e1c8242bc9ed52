// What the trader can do to the selected rows, from a key, a button or the palette.
import { instrumentsTopic } from '../../../../shared/desk/api';
import { adjustAutomatic } from '../../../../shared/trading/quoting/api';
import { adjustQuotes, switchRows, type Adjustment, type BatchResult } from '../../../../shared/views/api';
import { act, explain, peek, putInTicket, select, selection } from '../../../shell';
import { plural, toast } from '../../../ui';
import { pickingBenchmark } from '../cursor';
import { adviseTicket } from '../ticket/advice';
import { putInOrderTicket } from '../ticket/OrderTicket';

function report({ sent, refused: [first, ...others] }: BatchResult, handled: number, idle: string): void {
  const more = others.length > 0 ? ` (and ${plural(others.length, 'other refusal')})` : '';
  if (first) toast(`${first.description}: ${first.reason}${more}`, 'bad');
  else if (sent + handled === 0) toast(idle, 'muted');
}

function selectedRows(): string[] | null {
  const isins = [...selection.get().isins];
  if (isins.length === 0) toast('Select a row of the sheet first', 'muted');
  return isins.length > 0 ? isins : null;
}

/** An automatic row takes the change into its settings; the other rows' quotes are changed by hand. */
export async function adjust(by: Partial<Adjustment>): Promise<void> {
  const isins = selectedRows();
  const handled = isins && (await act(adjustAutomatic, { isins, ...by }));
  if (!isins || !handled?.ok) return;
  const rest = isins.filter((isin) => !handled.result.includes(isin));
  const outcome = rest.length > 0 ? await act(adjustQuotes, { isins: rest, ...by }) : null;
  if (outcome?.ok) report(outcome.result, handled.result.length, 'The selection has no live quote to change');
}

async function switchSelection(action: 'suspend' | 'resume' | 'pull'): Promise<void> {
  const isins = selectedRows();
  const outcome = isins && (await act(switchRows, { isins, action }));
  if (outcome?.ok) report(outcome.result, 0, `The selection has no quote to ${action}`);
}

function onCurrent(run: (isin: string) => unknown): () => unknown {
  return () => {
    const { isin } = selection.get();
    return isin && run(isin);
  };
}

function selectGroup(isin: string): void {
  const instruments = (peek(instrumentsTopic) ?? []).filter(({ terms }) => terms);
  const group = instruments.find((each) => each.isin === isin)?.group;
  select(
    isin,
    instruments.filter((each) => each.group === group).map((each) => each.isin),
  );
}

interface SheetAction {
  id: string;
  title: string;
  /** It works while the sheet has the focus. */
  key: string;
  /** Its word on the bar under the sheet, which has the actions that change quotes. */
  button?: string;
  run(steps: number): unknown;
}

export const SHEET_ACTIONS: SheetAction[] = [
  {
    id: 'skewUp',
    title: 'Skew the selection a step dearer',
    key: 'u',
    button: 'Up',
    run: (steps) => adjust({ bidSteps: steps, askSteps: steps }),
  },
  {
    id: 'skewDown',
    title: 'Skew the selection a step cheaper',
    key: 'd',
    button: 'Down',
    run: (steps) => adjust({ bidSteps: -steps, askSteps: -steps }),
  },
  {
    id: 'widen',
    title: 'Widen the selection a step each side',
    key: 'w',
    button: 'Widen',
    run: (steps) => adjust({ bidSteps: -steps, askSteps: steps }),
  },
  {
    id: 'tighten',
    title: 'Tighten the selection a step each side',
    key: 't',
    button: 'Tighten',
    run: (steps) => adjust({ bidSteps: steps, askSteps: -steps }),
  },
  {
    id: 'more',
    title: 'Show more size on the selection',
    key: 'm',
    button: 'More',
    run: (sizeSteps) => adjust({ sizeSteps }),
  },
  {
    id: 'less',
    title: 'Show less size on the selection',
    key: 'l',
    button: 'Less',
    run: (steps) => adjust({ sizeSteps: -steps }),
  },
  {
    id: 'suspend',
    title: 'Suspend the selection',
    key: 's',
    button: 'Suspend',
    run: () => switchSelection('suspend'),
  },
  {
    id: 'resume',
    title: 'Resume the selection',
    key: 'r',
    button: 'Resume',
    run: () => switchSelection('resume'),
  },
  { id: 'pull', title: 'Pull the selection', key: 'p', button: 'Pull', run: () => switchSelection('pull') },
  { id: 'group', title: "Select the row's whole group", key: 'g', run: onCurrent(selectGroup) },
  {
    id: 'ticket',
    title: 'Go to the quote ticket',
    key: 'enter',
    run: onCurrent((isin) => putInTicket({ isin })),
  },
  {
    id: 'advice',
    title: 'Put the advised quote in the ticket',
    key: 'a',
    run: onCurrent((isin) => adviseTicket(isin)),
  },
  {
    id: 'order',
    title: 'Go to the order ticket',
    key: 'o',
    run: onCurrent((isin) => putInOrderTicket({ isin })),
  },
  {
    id: 'benchmark',
    title: 'Pick a benchmark for the selection',
    key: 'b',
    run: () => pickingBenchmark.set(selectedRows()),
  },
  {
    id: 'why',
    title: "Explain the row's figures",
    key: 'y',
    run: onCurrent((isin) => explain({ isin })),
  },
];
