export { Cluster, type ClusterEvent, HERE, type Route, type Tenancy } from './cluster';
export { Peer } from './peer';
export { PeerPipeline } from './peer-pipeline';
export type { View } from './view';
