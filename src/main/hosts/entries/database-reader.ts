import { serveBlockingSql } from '../../storage/database/blocking-thread';

void serveBlockingSql();
