// The fields of the rulebook form. Each is tied to a path in the rulebook, and shows the fault found there.
import { createContext, use, useState, type ReactNode } from 'react';
import { InputError } from '../../../../../shared/base/errors';
import { capitalise } from '../../../../../shared/base/words';
import { valueAt, withValue, type Path } from '../../../../../shared/base/paths';
import { formatMicros, parseTyped } from '../../../../../shared/market/units';
import type { Fault } from '../../../../../shared/rulebook/faults';
import type { Rulebook } from '../../../../../shared/rulebook/schema';
import { Checkbox, Select, Stack, TextField, type TextFieldProps } from '../../../../ui';

interface Editing {
  rulebook: Rulebook;
  faults: readonly Fault[];
  replace(rulebook: Rulebook): void;
}

export const EditingContext = createContext<Editing | null>(null);

export function useEditing(): Editing & { set(at: Path, value: unknown): void } {
  const editing = use(EditingContext);
  if (!editing) throw new Error('A rulebook field is outside its form');
  return { ...editing, set: (at, value) => editing.replace(withValue(editing.rulebook, at, value)) };
}

function faultsUnder(faults: readonly Fault[], at: Path): Fault[] {
  return faults.filter(({ path }) => at.every((key, index) => key === path[index]));
}

/** Between what is typed and what the rulebook holds. Text that cannot be read is kept, for the check to name. */
export interface Codec {
  read(text: string): unknown;
  write(value: unknown): string;
  /** In place of the check's words, which speak of the stored form. */
  expected?: string;
}

function decimal(text: string, divisor = 1): string {
  try {
    return formatMicros(Math.round(parseTyped(text, 'It') / divisor));
  } catch (error) {
    if (error instanceof InputError) return `${text}?`;
    throw error;
  }
}

const unmarked = (value: unknown): string => String(value).replace(/\?$/, '');

const TEXT: Codec = { read: (text) => text, write: String };
export const CODE: Codec = { read: (text) => text.toUpperCase(), write: String };
export const CLOCK: Codec = { read: (text) => text.replace(/^\d:/, '0$&'), write: String };
export const DECIMAL: Codec = { read: (text) => decimal(text), write: unmarked };
export const WHOLE: Codec = { read: (text) => (/^\d+$/.test(text) ? Number(text) : text), write: String };
export const LIST: Codec = {
  read: (text) => text.split(/\s*[,;]\s*/).filter(Boolean),
  write: (value) => (value as string[]).join(', '),
};
export const PERCENT: Codec = {
  read: (text) => decimal(text.replace('%', ''), 100),
  write: (value) => (Number(value) ? String(Number((Number(value) * 100).toFixed(4))) : unmarked(value)),
  expected: 'expected above 0 and at most 100',
};

type EntryProps = Omit<TextFieldProps, 'value' | 'onChange'> & {
  at: Path;
  as?: Codec;
  /** What an empty field stands for. */
  empty?: unknown;
};

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

export function Entry({ at, as: codec = TEXT, empty, ...field }: EntryProps): ReactNode {
  const { rulebook, faults, set } = useEditing();
  const [typed, setTyped] = useState('');
  const value = valueAt(rulebook, at);
  const read = (text: string): unknown => (text.trim() ? codec.read(text.trim()) : empty);
  const [fault] = faultsUnder(faults, at);
  const written = value === undefined ? '' : codec.write(value);
  return (
    <TextField
      width={132}
      value={same(read(typed), value) ? typed : written}
      error={fault && capitalise(codec.expected ?? fault.message)}
      onChange={(text) => {
        setTyped(text);
        set(at, read(text));
      }}
      {...field}
    />
  );
}

interface ChoiceProps<Value> {
  at: Path;
  label: string;
  /** One whose value is undefined names the default. Without it, a choice must be made. */
  options: readonly (readonly [Value, string])[];
  width?: number;
  /** In place of storing the choice at its path. */
  onPick?(value: Value): void;
}

export function Choice<Value>({ at, label, options, width = 132, onPick }: ChoiceProps<Value>): ReactNode {
  const { rulebook, faults, set } = useEditing();
  const chosen = options.findIndex(([value]) => value === valueAt(rulebook, at));
  const [fault] = faultsUnder(faults, at);
  const named = options.map(([, words], index) => ({ value: String(index), label: words }));
  return (
    <Select
      {...{ label, width }}
      options={chosen < 0 ? [{ value: '-1', label: 'Choose…', disabled: true }, ...named] : named}
      value={String(chosen)}
      error={fault && capitalise(fault.message)}
      onChange={(index) => {
        const value = options[Number(index)]?.[0] as Value;
        return onPick ? onPick(value) : set(at, value);
      }}
    />
  );
}

/** `on` is what the path holds while it is ticked. */
export function Flag({ at, label, on = true }: { at: Path; label: string; on?: unknown }): ReactNode {
  const { rulebook, set } = useEditing();
  const value = Boolean(valueAt(rulebook, at));
  return <Checkbox label={label} value={value} onChange={(ticked) => set(at, ticked ? on : undefined)} />;
}

/** A fault that lies between fields. */
export function FaultAt({ at }: { at: Path }): ReactNode {
  const fault = faultsUnder(useEditing().faults, at).find(({ path }) => path.length === at.length);
  return fault && <small className="bad">{capitalise(fault.message)}</small>;
}

interface SectionProps {
  title: string;
  /** It opens when something under one of these is wrong. */
  over: Path[];
  open?: boolean;
  children: ReactNode;
}

export function Section({ title, over, open = false, children }: SectionProps): ReactNode {
  const { faults } = useEditing();
  const [shown, setShown] = useState(open);
  const faulty = over.some((at) => faultsUnder(faults, at).length > 0);
  return (
    <details
      className="rules-section"
      aria-label={title}
      open={shown || faulty}
      onToggle={({ currentTarget }) => setShown(currentTarget.open)}
    >
      <summary className={faulty ? 'bad' : undefined}>{title}</summary>
      {(shown || faulty) && <Stack gap={10}>{children}</Stack>}
    </details>
  );
}
