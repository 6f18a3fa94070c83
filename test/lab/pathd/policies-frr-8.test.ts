import { policiesSuite } from './policies-suite.js';

policiesSuite('8.4');
