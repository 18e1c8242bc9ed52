import type { Command } from 'commander';
import { addCalcCommand } from './calc';
import { addEvaluateCommand } from './evaluate';
import { addExportCommand } from './export';
import { addFairValueCommand } from './fair-value';
import { addReportCommand } from './report';
import { addSimulateCommand } from './simulate';
import { addStartCommand } from './start';
import { addVenueCommand } from './venue';

/** In the order that `--help` lists them. */
export const COMMANDS: readonly ((program: Command) => void)[] = [
  addStartCommand,
  addEvaluateCommand,
  addCalcCommand,
  addFairValueCommand,
  addSimulateCommand,
  addReportCommand,
  addExportCommand,
  addVenueCommand,
];
