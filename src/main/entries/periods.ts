import { serveJob } from '../jobs/job';
import { periodsJob } from '../periods/job';

void serveJob(periodsJob);
