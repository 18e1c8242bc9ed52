import { serveJob } from '../jobs/job';
import { recordsJob } from '../records/job';

void serveJob(recordsJob);
