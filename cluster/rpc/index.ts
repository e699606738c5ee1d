export { type Peer, peer } from './peer.js';
export { type Memory, type Server, serve } from './serve.js';
