import { serveJob } from '../../base/job';
import { deliveryJob } from '../../connectivity/notifications/deliver';

void serveJob(deliveryJob);
