export type Codec = 'avc' | 'hevc' | 'vvc';
