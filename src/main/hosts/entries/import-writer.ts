import { writeJob } from '../../compliance/imports/job';
import { serveJob } from '../../base/job';

void serveJob(writeJob);
