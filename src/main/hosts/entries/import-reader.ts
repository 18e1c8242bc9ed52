import { importJob } from '../../compliance/imports/job';
import { serveJob } from '../../base/job';

void serveJob(importJob);
