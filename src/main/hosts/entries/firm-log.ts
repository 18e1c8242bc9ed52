import { serveJob } from '../../base/job';
import { firmLogJob } from '../../storage/firm-log/off-thread';

void serveJob(firmLogJob);
