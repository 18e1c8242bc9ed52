import { serveJob } from '../../base/job';
import { explainPastDay } from '../../compliance/explain/job';

void serveJob(explainPastDay);
