import { useState, type ReactNode } from 'react';
import { sheetSetting } from '../../../../shared/views/workstation-settings';
import { useInstruments, useSetting } from '../../../shell';
import { Button, Dialog, Form, plural, Row, Select, useStore } from '../../../ui';
import { pickingBenchmark } from '../cursor';

function Picker({ isins }: { isins: readonly string[] }): ReactNode {
  const [saved, save] = useSetting(sheetSetting);
  const [picked, setPicked] = useState<string | null>(null);
  const instruments = useInstruments();
  if (!saved) return null;
  const only = isins.length === 1 ? instruments.find(({ isin }) => isin === isins[0]) : undefined;
  const options = instruments
    .filter((each) => each.terms && each !== only)
    .map(({ isin, description, group }) => ({ value: isin, label: `${description} · ${group}` }));
  const value = picked ?? options.find((it) => it.value === saved.benchmarks[isins[0] ?? ''])?.value ?? '';
  const close = (): void => pickingBenchmark.set(null);

  async function submit(): Promise<void> {
    if (!saved) return;
    const others = Object.entries(saved.benchmarks).filter(([isin]) => !isins.includes(isin));
    const these = value ? isins.map((isin) => [isin, value] as const) : [];
    const benchmarks = Object.fromEntries([...others, ...these]);
    const columns = value ? { ...saved.columns, benchmark: true } : saved.columns;
    if ((await save({ ...saved, benchmarks, columns })).ok) close();
  }

  return (
    <Dialog
      title={`Benchmark for ${only?.description ?? plural(isins.length, 'bond')}`}
      width={440}
      onClose={close}
    >
      <Form onSubmit={submit}>
        <Select
          label="Benchmark"
          hint="The spread is one mid yield less the other, each by its own market's convention."
          options={[{ value: '', label: 'None' }, ...options]}
          value={value}
          onChange={setPicked}
        />
        <Row>
          <Button type="submit" kind="primary">
            Save
          </Button>
          <Button onClick={close}>Cancel</Button>
        </Row>
      </Form>
    </Dialog>
  );
}

export function BenchmarkDialog(): ReactNode {
  const isins = useStore(pickingBenchmark);
  return isins && <Picker isins={isins} />;
}
