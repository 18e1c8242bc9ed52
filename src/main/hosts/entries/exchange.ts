import { serveJob } from '../../base/job';
import { exchangeJob } from '../../storage/database/exchange';

void serveJob(exchangeJob);
