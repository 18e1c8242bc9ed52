import type { Command } from 'commander';
import type { FileOptions } from '../../../shared/compliance/imports/options';
import type { Calculation } from '../../compliance/evaluate/calc';
import { addFileOptions } from './file-options';
import { repeatedArgument } from './repeated';
import { textTable, type TextColumn } from './text-table';

interface Flags extends FileOptions {
  json?: boolean;
  column?: FileOptions['columns'];
}

const COLUMNS: TextColumn<Calculation>[] = [
  { title: 'Class', cell: (row) => row.class },
  { title: 'Coupon', right: true, cell: (row) => row.coupon.toFixed(3) },
  { title: 'Maturity', cell: (row) => row.maturity },
  { title: 'Settlement', cell: (row) => row.settlement_date },
  { title: 'Clean price', right: true, cell: (row) => row.clean_price.toFixed(6) },
  { title: 'Yield %', right: true, cell: (row) => row.yield_pct.toFixed(6) },
  { title: 'Accrued', right: true, cell: (row) => row.accrued_per_100.toFixed(6) },
  { title: 'Mod. duration', right: true, cell: (row) => row.modified_duration.toFixed(4) },
];

async function run(file: string, { json, column, ...options }: Flags): Promise<void> {
  const { calc } = await import('../../compliance/evaluate/calc');
  const rows = calc(file, { ...options, columns: column, onNote: (note) => !json && console.error(note) });
  console.log(json ? JSON.stringify(rows) : textTable(COLUMNS, rows));
}

export function addCalcCommand(program: Command): void {
  const command = program
    .command('calc')
    .description('price, yield, accrued interest, duration and settlement date for each row')
    .argument('<file>', 'class, coupon, maturity, trade_date or settlement_date, clean_price or yield_pct')
    .option('--rulebook <id-or-file>', "a market's classes and conventions; repeatable", repeatedArgument)
    .option('--json', 'print JSON');
  addFileOptions(command).action(run);
}
