import { V3_ALGORITHM_FIGURES } from '../../ospf/lsa/algorithm-figures.js';
import { V3_FIGURES } from '../../ospf/lsa/figures.js';
import { lsaTarget } from '../ospf-lsa.js';

export default lsaTarget(3, [...Object.values(V3_FIGURES), ...Object.values(V3_ALGORITHM_FIGURES)], 'six-ospfv3.pcap');
