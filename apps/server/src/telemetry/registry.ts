import { Injectable } from '@nestjs/common';
import { Registry } from 'prom-client';

@Injectable()
export class MetricsRegistry extends Registry {}
