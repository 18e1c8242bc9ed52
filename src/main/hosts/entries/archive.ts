import { serveJob } from '../../base/job';
import { archiveJob } from '../../storage/journal/archive-job';

void serveJob(archiveJob);
