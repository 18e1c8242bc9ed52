import { serveJob } from '../../base/job';
import { verifyJob } from '../../storage/journal/verify-job';

void serveJob(verifyJob);
