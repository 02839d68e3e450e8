import { assertions } from '../assertions';

assertions.areCostlyOn = true;
