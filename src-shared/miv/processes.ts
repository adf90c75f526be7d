// What `reconstruction/` finds in the folder of each toolset.
export { probeMiv as probe } from './probe';
export { reconstructMiv as reconstruct } from './reconstruct';
