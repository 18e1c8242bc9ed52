import type { Command } from 'commander';
import { addBacktestCommand } from './backtest';
import { addBackupCommand } from './backup';
import { addCalcCommand } from './calc';
import { addDatabaseCommand } from './database';
import { addEndOfDayCommand } from './end-of-day';
import { addEvaluateCommand } from './evaluate';
import { addEvidenceCommand } from './evidence';
import { addExportCommand } from './export';
import { addFairValueCommand } from './fair-value';
import { addFixCheckCommand } from './fix-check';
import { addImportCommand } from './import';
import { addReportCommand } from './report';
import { addRulebookCommand } from './rulebook';
import { addSelfAssessmentCommand } from './self-assessment';
import { addSimulateCommand } from './simulate';
import { addStartCommand } from './start';
import { addVenueCommand } from './venue';
import { addVerifyCommand } from './verify';
import { addWatchCommand } from './watch';

/** In the order that `--help` lists them. */
export const COMMANDS: readonly ((program: Command) => void)[] = [
  addStartCommand,
  addEvaluateCommand,
  addFixCheckCommand,
  addCalcCommand,
  addRulebookCommand,
  addFairValueCommand,
  addSimulateCommand,
  addImportCommand,
  addReportCommand,
  addBacktestCommand,
  addExportCommand,
  addEvidenceCommand,
  addSelfAssessmentCommand,
  addVerifyCommand,
  addBackupCommand,
  addEndOfDayCommand,
  addWatchCommand,
  addDatabaseCommand,
  addVenueCommand,
];
