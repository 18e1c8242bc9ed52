// A copy of the records has no settings, but the journal has every change to them.
import { firmSetting } from '../../../shared/desk/firm-setting';
import type { IsoDate } from '../../../shared/market/dates';
import type { Setting } from '../../../shared/protocol/setting';
import type { RecordSet } from '../../storage/records/record-set';
import { SettingsStore } from '../../storage/settings-store';

function recordedValues<Value>(
  records: RecordSet,
  { name, schema }: Setting<Value>,
): { date: IsoDate; value: Value }[] {
  return records.filedEvents(['settingChanged']).flatMap(({ date, event }) => {
    const parsed = event.name === name && schema.safeParse(event.value);
    return parsed && parsed.success ? { date, value: parsed.data } : [];
  });
}

function storedValues<Value>({ folders }: RecordSet, setting: Setting<Value>): Value[] {
  return folders
    .map((folder) => new SettingsStore(folder, true))
    .filter((it) => it.has(setting))
    .map((it) => it.get(setting));
}

/** As it stood at the end of a day. The first value that was ever given stands for the days before it. */
export function settingByDay<Value>(records: RecordSet, setting: Setting<Value>): (date: IsoDate) => Value {
  const values = recordedValues(records, setting);
  const first = values[0]?.value ?? storedValues(records, setting)[0] ?? setting.schema.parse({});
  return (date) => values.findLast((it) => it.date <= date)?.value ?? first;
}

export interface FirmIdentity {
  name: string;
  lei: string;
  mics: string[];
}

/** The latest of each, which also corrects what was mistyped earlier. */
export function firmIdentity(records: RecordSet): FirmIdentity {
  const known = [
    ...recordedValues(records, firmSetting)
      .map(({ value }) => value)
      .reverse(),
    ...storedValues(records, firmSetting),
  ];
  const latest = <Name extends keyof FirmIdentity>(name: Name): FirmIdentity[Name] | undefined =>
    known.find((firm) => firm[name].length > 0)?.[name];
  return { name: latest('name') ?? '', lei: latest('lei') ?? '', mics: latest('mics') ?? [] };
}
