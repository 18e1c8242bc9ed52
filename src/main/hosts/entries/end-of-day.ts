import { endOfDayJob } from '../../audit/end-of-day/job';
import { serveJob } from '../../base/job';

void serveJob(endOfDayJob);
