import type { Mode } from '../../../shared/desk/events';
import type { Job } from '../../base/job';
import { archive } from './copy';

/** It opens every day and its copy, which may be on a slow share. Its answer is the failures. */
export const archiveJob: Job<{ dataDir: string; mode: Mode; archiveDir: string }, string[]> = {
  entry: 'archive',
  run: ({ dataDir, mode, archiveDir }) => archive(dataDir, mode, archiveDir),
};
