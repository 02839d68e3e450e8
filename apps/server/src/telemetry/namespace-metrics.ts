import { Injectable } from '@nestjs/common';
import { Gauge } from 'prom-client';
import { Namespaces } from '../namespaces/namespaces';
import { MetricsRegistry } from './registry';

@Injectable()
export class NamespaceMetrics {
  constructor(registry: MetricsRegistry, namespaces: Namespaces) {
    const waiters: Gauge = new Gauge({
      name: 'pinlist_waiters',
      help: 'Pops that wait for an element.',
      labelNames: ['namespace'],
      registers: [registry],
      collect: () => {
        for (const {
          name,
          waiters: { size },
        } of namespaces.running())
          waiters.set({ namespace: name }, size);
      },
    });
  }
}
