import { importJob } from '../imports/job';
import { serveJob } from '../jobs/job';

void serveJob(importJob);
