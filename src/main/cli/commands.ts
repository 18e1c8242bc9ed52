import type { Command } from 'commander';
import { addExportCommand } from './export';
import { addFairValueCommand } from './fair-value';
import { addReportCommand } from './report';

/** In the order that `--help` lists them. */
export const COMMANDS: readonly ((program: Command) => void)[] = [
  addFairValueCommand,
  addReportCommand,
  addExportCommand,
];
