import { serveJob } from '../../base/job';
import { dayListJob } from '../../storage/records/day-list';

void serveJob(dayListJob);
