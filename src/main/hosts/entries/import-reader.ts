import { readJob } from '../../compliance/imports/job';
import { serveJob } from '../../base/job';

void serveJob(readJob);
