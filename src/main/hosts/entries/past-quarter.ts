import { serveJob } from '../../base/job';
import { pastQuarterJob } from '../practice/past-quarter';

void serveJob(pastQuarterJob);
