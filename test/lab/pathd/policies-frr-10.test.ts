import { policiesSuite } from './policies-suite.js';

policiesSuite('10.3', 'trixie');
