import { serveJob } from '../../base/job';
import { liftJob } from '../../storage/records/lifting';

void serveJob(liftJob);
