import { workerData } from 'node:worker_threads';
import { LexerRing, type RingMemory } from '../../compliance/files/lexer-ring';

new LexerRing(workerData as RingMemory).help();
