import { parentPort } from 'node:worker_threads';
import { serveJobs } from '../engine/pool/serve-jobs';

if (parentPort) serveJobs(parentPort);
