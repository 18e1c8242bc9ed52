import { serveJob } from '../jobs/job';
import { explainPastDay } from '../why/job';

void serveJob(explainPastDay);
