import { serveJob } from '../../base/job';
import { recordsJob } from '../../audit/records/job';

void serveJob(recordsJob);
