import { sendingJob } from '../../audit/database/job';
import { serveJob } from '../../base/job';

void serveJob(sendingJob);
