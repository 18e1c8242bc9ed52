import type { Command } from 'commander';
import { addFairValueCommand } from './fair-value';

/** In the order that `--help` lists them. */
export const COMMANDS: readonly ((program: Command) => void)[] = [addFairValueCommand];
