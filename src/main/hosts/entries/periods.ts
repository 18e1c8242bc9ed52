import { serveJob } from '../../base/job';
import { periodsJob } from '../../compliance/history/job';

void serveJob(periodsJob);
