import { serveJob } from '../../base/job';
import { previousDeskJob } from '../../storage/records/latest-desk';

void serveJob(previousDeskJob);
