import { V2_ALGORITHM_FIGURES } from '../../ospf/lsa/algorithm-figures.js';
import { V2_FIGURES } from '../../ospf/lsa/figures.js';
import { lsaTarget } from '../ospf-lsa.js';

export default lsaTarget(2, [...Object.values(V2_FIGURES), ...Object.values(V2_ALGORITHM_FIGURES)], 'areas-r4.pcap');
