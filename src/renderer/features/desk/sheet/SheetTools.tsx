import type { KeyboardEvent, ReactNode } from 'react';
import { groupsTopic } from '../../../../shared/desk/api';
import { sum } from '../../../../shared/base/collections';
import { useTopicValue } from '../../../shell';
import { useContributions } from '../../../shell/contributions';
import { Parts } from '../../../shell/Parts';
import { Segmented, TextField, useStore } from '../../../ui';
import { focusSheet, search, SEARCH_ID, showing } from '../cursor';
import { MyBonds } from '../owners/MyBonds';
import { useMine } from '../owners/use-mine';

function onSearchKey(event: KeyboardEvent): void {
  if (!['Escape', 'Enter', 'ArrowDown'].includes(event.key)) return;
  event.preventDefault();
  if (event.key === 'Escape') search.set('');
  focusSheet();
}

export function SheetTools(): ReactNode {
  const mine = useMine();
  const toDo = useTopicValue(groupsTopic, (groups) =>
    sum(groups, (group) => group.toDo.filter((isin) => mine?.includes(isin) ?? true).length),
  );
  return (
    <>
      <Parts of={useContributions().sheetTools} />
      <MyBonds />
      <Segmented
        label="Rows shown"
        options={[
          { value: 'all', label: 'All' },
          { value: 'toDo', label: `To do ${toDo ?? 0}` },
        ]}
        value={useStore(showing)}
        onChange={showing.set}
      />
      <TextField
        id={SEARCH_ID}
        type="search"
        label="Search instruments"
        aria-label="Search instruments"
        hideLabel
        placeholder="Search   /"
        title="By name, coupon, year or ISIN"
        width={120}
        value={useStore(search)}
        onChange={search.set}
        onFocus={(event) => event.target.select()}
        onKeyDown={onSearchKey}
      />
    </>
  );
}
