// What `reconstruction/` finds in the folder of each toolset.
export { probeVpcc as probe } from './probe';
export { reconstructVpcc as reconstruct } from './reconstruct';
