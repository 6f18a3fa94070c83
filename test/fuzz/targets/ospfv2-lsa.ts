import { V2_FIGURES } from '../../ospf/lsa/figures.js';
import { lsaTarget } from '../ospf-lsa.js';

export default lsaTarget(2, Object.values(V2_FIGURES), 'areas-r4.pcap');
